"""The dashboard for any problem."""

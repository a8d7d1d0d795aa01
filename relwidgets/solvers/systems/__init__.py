"""Several modes of failure together."""

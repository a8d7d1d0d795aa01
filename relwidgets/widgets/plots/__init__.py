"""Plots whose marks are made once and then follow the state."""

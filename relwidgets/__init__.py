"""Interactive structural reliability."""

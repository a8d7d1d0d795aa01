"""The function g, from a formula or from Python."""

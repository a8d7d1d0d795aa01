"""Distributions, correlation, formulas and the problem that joins them."""

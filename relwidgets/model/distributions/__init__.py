"""Distributions of random variables: the families, and what truncates, shifts or conditions them."""

# Loading them gives every distribution its methods of the same names.
from . import present, truncated  # noqa: F401

"""Problems as TOML files that a person can read and write."""

from .reading import load, loads
from .rules import MAX_PROBLEM_BYTES
from .writing import dumps, save

__all__ = ["MAX_PROBLEM_BYTES", "dumps", "load", "loads", "save"]

"""The server for a class."""

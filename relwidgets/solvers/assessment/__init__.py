"""The checked probability of failure."""

"""The seed of every check that we run unasked, so that a page, a report and the command agree."""

SEED = 1

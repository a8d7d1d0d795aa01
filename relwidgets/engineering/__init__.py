"""The lessons' methods as plain functions, one module a subject."""

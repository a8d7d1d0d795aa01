"""One module a page, each with a `dashboard()` function."""

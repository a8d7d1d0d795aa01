"""A package for each page, with its `dashboard()` function, and `index` for their gallery."""

"""The lessons as plain files, with Python in the browser."""

"""Rows that sum up the others, such as a mean: finding them, and leaving them out or doubting them."""

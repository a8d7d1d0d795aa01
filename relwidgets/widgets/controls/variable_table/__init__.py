"""The variables of a whole problem as one table, with the sliders of the chosen row below it."""

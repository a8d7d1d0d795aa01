"""Problem sheets: a page for each student, and the key and the solutions for the lecturer."""

"""The methods that expand g about one point: FOSM, FORM and SORM."""

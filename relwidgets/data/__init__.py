"""Tables, fitting and problem files."""

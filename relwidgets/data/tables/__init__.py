"""Reading measurements as people really save and paste them."""

"""The samplers, and the search for all design points that guides them."""

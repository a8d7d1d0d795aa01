"""What runs a dashboard: its state, its background work and its line to the browser."""

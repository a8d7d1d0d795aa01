"""The parts that hold a value."""

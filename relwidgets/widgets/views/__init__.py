"""The parts that show a result."""

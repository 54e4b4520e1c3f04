"""The parts of `receiving` and `sending`."""

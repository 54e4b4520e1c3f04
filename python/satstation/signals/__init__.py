"""Waveforms for transmitting and simulating, in NumPy alone."""

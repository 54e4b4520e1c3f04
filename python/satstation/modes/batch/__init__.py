"""Many recordings: finding them, naming their results, and decoding them here or elsewhere."""

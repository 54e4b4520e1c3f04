"""What can be told about a stretch of samples without decoding it."""

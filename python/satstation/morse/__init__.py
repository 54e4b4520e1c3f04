"""Reads Morse code: finds the tone, then the keying, then the text."""

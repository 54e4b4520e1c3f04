"""Packet formats: bytes to the bits that are sent, and received bytes to named fields."""

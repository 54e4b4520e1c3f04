"""Satellites, their transmitters and their elements: built in, fetched, and the user's own."""

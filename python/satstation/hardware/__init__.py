"""Rotators, transceivers and radios."""

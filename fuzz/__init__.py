"""Damages valid input at random, and gives it to our parsers and receivers."""

import os

os.environ.setdefault("GR_CONF_LOG_LOG_LEVEL", "warn")

"""APT, the analogue pictures of the NOAA weather satellites."""

"""What is on the air, whatever its mode: spectra, and whether anything is there."""

"""Pictures: their decoders and encoders, their products, and maps."""

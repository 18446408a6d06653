"""Count tables in, fits in and out."""

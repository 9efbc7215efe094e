"""Ready-made uncertainty sets and norms, and their fit to data."""

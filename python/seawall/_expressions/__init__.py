"""Arrays of expressions, which act as those of NumPy and pandas do."""

"""Other modelling tools: their models as matrices, and their variables and constraints by name."""

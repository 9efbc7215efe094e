"""From a model, its options and a user's values to a result."""

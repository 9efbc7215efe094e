"""A problem as it is stated, and the mistakes that can be seen in it."""

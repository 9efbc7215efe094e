"""The translation of Pyomo's models and of PyROS's sets."""

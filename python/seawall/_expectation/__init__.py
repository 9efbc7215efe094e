"""The worst expectation over a list of scenarios."""

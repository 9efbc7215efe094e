"""The worst expectation over a list of scenarios, a Wasserstein ball or moments."""

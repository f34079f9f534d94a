"""Branch-cut-and-price for fleets. The manual's page on proofs for fleets teaches the method."""

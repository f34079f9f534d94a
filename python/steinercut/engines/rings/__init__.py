"""Node-disjoint cycles through depots on a matrix: the model that several problems share."""

"""Node-disjoint cycles through depots on a matrix, to which other nodes may be assigned."""

"""One vehicle that meets groups of nodes or arcs, on a network whose turns are expanded."""

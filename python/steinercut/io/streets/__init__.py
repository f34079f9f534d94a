"""Networks that lie on the earth: coordinate systems, snapping, and the shapes of streets."""

"""Files out: one module per format, which `write` picks among."""

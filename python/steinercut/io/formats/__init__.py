"""One module per format that is read. Each returns a `Document`; `detect` picks among them."""

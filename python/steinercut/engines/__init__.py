"""Our own algorithms. Each takes a routing and returns a plan; `table.py` chooses among them."""

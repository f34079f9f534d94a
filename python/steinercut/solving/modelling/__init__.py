"""Two-index models to which users add their own variables and constraints."""

"""A network that is read once, and on which many problems are posed."""

"""Fleets: plans from local searches and from the routes that they have seen, and a bound."""

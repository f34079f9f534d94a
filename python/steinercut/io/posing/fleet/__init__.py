"""Posing a fleet: from tables of stops and vehicles, or from a request of VROOM's."""

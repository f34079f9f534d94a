"""Rodríguez-Pereira et al. (2019): two-index models for one depot, several depots, and location."""

"""Circuits on a matrix, with several depots or with stops that may be left out."""

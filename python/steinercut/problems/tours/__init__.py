"""Closed tours through given stops: the engine that the problems share."""

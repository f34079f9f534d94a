"""Solving an instance and checking a result, and the models that can be had by themselves."""

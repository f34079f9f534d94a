"""Walks that cover many streets, with a model on the streets themselves."""

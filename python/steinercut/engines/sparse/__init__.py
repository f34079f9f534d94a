"""Engines that work on the streets themselves."""

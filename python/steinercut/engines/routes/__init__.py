"""Engines that build whole routes by labelling."""

"""Sundar and Rathinam: branch-and-cut for the multi-depot ring star."""

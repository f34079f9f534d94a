"""Readers and writers. Private to the package."""

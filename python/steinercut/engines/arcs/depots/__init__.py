"""Routes from several depots."""

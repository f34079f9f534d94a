"""Several depots on two-way streets, with all routes summed."""

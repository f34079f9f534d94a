"""What several problems are solved with. Arrays go in and come out. Private to the package."""

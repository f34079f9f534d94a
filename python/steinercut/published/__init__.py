"""The four papers' own models and algorithms, with a folder for each paper."""

"""How large an input may be. Past these, a file is refused before it can exhaust the memory."""

# A file is held in memory whole, as bytes and then as text.
MOST_BYTES = 2**31
# A declared size above this is taken for damage; a continent's roads have fewer nodes.
MOST_NODES = 10**8
# A matrix is held in full, as Python numbers.
MOST_MATRIX_NODES = 5000
# Real JSON and XML nest a few levels deep, and Python's recursion limit is a thousand.
MOST_NESTING = 100
# A few bytes of a workbook can stand for any number of empty cells, which take time to skip.
MOST_CELLS = 10**8


def most_unpacked_bytes(packed_size: int) -> int:
    """Real network files shrink to a fiftieth at best, and large ones less; bombs shrink more."""
    for_small_files = 2**24 + 200 * packed_size
    for_large_files = 2**28 + 20 * packed_size
    return min(for_small_files, for_large_files)

"""Benchmark campaigns: instances by methods by solvers by seeds. Private to the package."""

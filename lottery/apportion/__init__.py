"""Exact mathematics of apportionment: integers and fractions, and no I/O."""

"""A grid of cells to units: its header, columns, rows and totals."""

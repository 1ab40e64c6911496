"""Sections 3 and 6: the signed records, and the file that holds them."""

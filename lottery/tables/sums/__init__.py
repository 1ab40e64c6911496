"""Rows that add up other rows, found by arithmetic alone, so in any language."""

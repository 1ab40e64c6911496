"""Printing, asking, progress and exit statuses."""

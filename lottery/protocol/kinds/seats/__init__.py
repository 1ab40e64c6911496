"""Seats among units."""

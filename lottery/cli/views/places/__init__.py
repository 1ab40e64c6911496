"""A draw of places, for the entrants and the organiser."""

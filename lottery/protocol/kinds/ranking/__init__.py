"""Places among entrants."""

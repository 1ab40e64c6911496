"""Section 7: the ten checks."""

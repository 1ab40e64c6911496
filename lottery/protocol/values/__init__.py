"""Section 1: canonical JSON, text, times and keys, and the limits on them."""

"""The witness cosigns another's log, so long as it only grows."""

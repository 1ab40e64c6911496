"""Files, the key on disk and the network."""

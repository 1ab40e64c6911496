"""Section 8: trees, checkpoints, cosignatures and timestamps."""

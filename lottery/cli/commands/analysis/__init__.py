"""Commands that commit to nothing."""

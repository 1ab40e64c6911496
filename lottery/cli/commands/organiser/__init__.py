"""Commands that run a ceremony."""

"""Commands on a whole log."""

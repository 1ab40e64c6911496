"""Commands that need only a transcript."""

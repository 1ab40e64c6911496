"""The organiser opens, draws and cancels, and keeps the log."""

"""Section 9: the log export, and its replay."""

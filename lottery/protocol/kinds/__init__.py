"""The kinds of draw. All that differs between them is reached through `Kind`."""

"""The auditor replays a whole log, and asks questions of it."""

"""The log in SQLite or PostgreSQL. Rows are only ever added."""

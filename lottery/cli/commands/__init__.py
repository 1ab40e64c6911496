"""One module a command, grouped by who runs it. Each has a Typer `app`."""

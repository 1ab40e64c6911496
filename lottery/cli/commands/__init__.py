"""One module a command, grouped by who runs it. Each has a Typer `app`."""

# In the order of --help, each with its folder in commands/. One is imported only if it is to run: `verify` must start
# fast and stay free of the database libraries.
COMMANDS = {
    **dict.fromkeys(("notice", "open", "draw", "cancel", "export", "receipts"), "organiser"),
    **dict.fromkeys(("verify", "lookup", "next", "explain"), "verifier"),
    **dict.fromkeys(("odds", "compare", "simulate", "paradoxes"), "analysis"),
    "log": "auditor",
    "publish": "organiser",
    "verifier": "verifier",
    **dict.fromkeys(("key", "secret", "timestamp"), "organiser"),
    "witness": "witnessing",
    "demo": "rehearsal",
}

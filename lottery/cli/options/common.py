"""Options that several commands share."""

from typing import Annotated

import typer

Json = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]
Everything = Annotated[bool, typer.Option("--all", help="Print every row of a long table at a terminal.")]
Yes = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask before the step that cannot be undone.")]
CsvFile = Annotated[
    str | None,
    typer.Option("--csv", metavar="[FILE]", help="Write the table as CSV; with no FILE, to standard output."),
]
TranscriptFile = Annotated[
    str, typer.Argument(metavar="FILE", help="A transcript or an announcement; - for standard input.")
]
ChainFiles = Annotated[
    list[str] | None,
    typer.Option("--drand-chain", metavar="FILE", help="Trust the private drand chain that FILE describes."),
]
HomeFolder = Annotated[
    str | None,
    typer.Option(metavar="DIR", help="The folder of the key and the log. Default: LOTTERY_HOME, else yours."),
]
DatabaseUrl = Annotated[
    str | None, typer.Option(metavar="URL", help="Keep the log in this PostgreSQL database. Default: LOTTERY_DB.")
]
CeremonyId = Annotated[str, typer.Argument(metavar="ID", help="The start of the ceremony's commitment, or its event.")]
Out = Annotated[str | None, typer.Option(metavar="FILE", help="Write it to this file; - for standard output.")]
Signer = Annotated[str | None, typer.Option(metavar="KEY", help="The organiser's verifier key, as you know it.")]

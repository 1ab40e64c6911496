"""lottery export"""

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import say
from lottery.cli.options.common import CeremonyId, Json, Out
from lottery.cli.options.home import HomeFlags
from lottery.cli.options.outputs import check_outputs, save
from lottery.roles.organiser.ceremony import export_transcript
from lottery.system.files import STANDARD_STREAM

app = new_app()


@app.command("export")
@command
def export_command(id_: CeremonyId, place: HomeFlags, out: Out = None, as_json: Json = False) -> None:
    """Write a ceremony's transcript, or its announcement while it is open.

    \b
    Example:
      lottery export 3fa1c07b92de --out transcript.json
    """
    to_file = out not in (None, STANDARD_STREAM)
    check_outputs(out)
    with progress("Assembling the transcript"):
        transcript = export_transcript(id_, home=place.open())
        data = transcript.to_json()
    if out and to_file:
        save(out, data)
    if as_json or not to_file:
        save(STANDARD_STREAM, data)
    else:
        say(f"Wrote the {'announcement' if transcript.state == 'open' else 'transcript'} of {transcript.id} to {out}.")

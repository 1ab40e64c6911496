"""A throwaway folder in which a rehearsal shows and runs the real commands."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from lottery.cli.console.declare import PIPE_CLOSED
from lottery.cli.console.terminal import paragraph, say
from lottery.errors import CheckFailed
from lottery.protocol.transcript.document import Transcript, parse_transcript
from lottery.system.streams import shell_word


class Stage:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # The user's own settings must not lead a rehearsal to their real log.
        self._environment = {name: value for name, value in os.environ.items() if not name.startswith("LOTTERY_")}
        self._environment |= {"LOTTERY_HOME": str(folder / "organiser"), "PYTHONIOENCODING": "utf-8"}

    def tell(self, story: str) -> None:
        say()
        paragraph(story, "# ", "# ", colour="cyan")

    def run(self, *words: str, expect: int = 0, capture: bool = False) -> str:
        say(f"$ lottery {' '.join(map(shell_word, words))}", bold=True)
        done = subprocess.run(
            [sys.executable, "-m", "lottery", *words],
            cwd=self.folder,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE if capture else None,
            encoding="utf-8",
            check=False,
        )
        if done.returncode == PIPE_CLOSED:
            raise BrokenPipeError
        if done.returncode != expect:
            raise CheckFailed(f"the rehearsal went wrong: that command ended with {done.returncode}, not {expect}.")
        if capture:
            say(done.stdout.strip())
        return (done.stdout or "").strip()

    def transcript(self, name: str) -> Transcript:
        return parse_transcript((self.folder / name).read_bytes())

    def document(self, name: str) -> Any:
        return json.loads((self.folder / name).read_bytes())

"""What a witness remembers of each log, so that it signs no fork."""

import hashlib
from pathlib import Path

from lottery.errors import CheckFailed, LotteryError
from lottery.protocol.evidence.checkpoints import Checkpoint, parse_checkpoint
from lottery.protocol.values.keys import VerifierKey, parse_key
from lottery.store.home import Home
from lottery.system.documents import read_note
from lottery.system.files import create_private_file, make_private_folder, write_file


class Memory:
    """One origin's folder: its key, and every checkpoint cosigned, numbered in turn. Files are only added."""

    def __init__(self, home: Home, origin: str) -> None:
        self._folder = home.path / "witnessed" / hashlib.sha256(origin.encode()).hexdigest()[:32]
        self._signer_path = self._folder / "signer"

    def signer(self, given: VerifierKey | None) -> VerifierKey:
        known = parse_key(read_note(self._signer_path).strip()) if self._signer_path.exists() else given
        if known is None:
            raise LotteryError("you have not witnessed this log before.", "give the organiser's key with --signer.")
        if given and given != known:
            raise CheckFailed(f"you have witnessed this origin under another key, {known}.")
        return known

    def keep_signer(self, signer: VerifierKey) -> None:
        make_private_folder(self._folder.parent)
        make_private_folder(self._folder)
        create_private_file(self._signer_path, f"{signer}\n".encode())
        self.signer(signer)

    def last(self) -> tuple[int, Checkpoint | None]:
        path = max(self._folder.glob("[0-9]" * 9 + ".checkpoint"), default=None)
        return (int(path.stem), parse_checkpoint(read_note(path))) if path else (0, None)

    def keep(self, turn: int, cosigned: str) -> bool:
        return create_private_file(self._folder / f"{turn:09}.checkpoint", cosigned.encode())

    def keep_conflict(self, last: Checkpoint, offered: Checkpoint) -> Path:
        folder = self._folder / f"conflict-{last.size}-{offered.size}-{offered.root[:8].hex()}"
        make_private_folder(folder)
        write_file(folder / "cosigned.checkpoint", str(last.note).encode())
        write_file(folder / "offered.checkpoint", str(offered.note).encode())
        return folder

"""Verify a transcript, given what the user knows from elsewhere."""

import re
from collections.abc import Iterable, Sequence

from lottery.apportion.problem import Unit
from lottery.errors import LotteryError, quoted
from lottery.protocol.checks.log_summary import LogView
from lottery.protocol.checks.ten import unreadable, verify_transcript
from lottery.protocol.checks.verdict import Ground, Verdict
from lottery.protocol.log.replay import Replay, UnsoundLog
from lottery.protocol.seeds.drand import Chain
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.limits import MAX_FILE_BYTES
from lottery.protocol.values.text import WHITE_SPACE, FormatError
from lottery.system.documents import SMALL_FILE_BYTES, naming, open_export
from lottery.system.files import FilePath, TooLarge, read_file


def verify(
    transcript: Transcript | bytes | FilePath,
    *,
    inputs: Iterable[Unit] | None = None,
    signer: str | None = None,
    commitment: str | None = None,
    seeds: Sequence[str] = (),
    log: FilePath | None = None,
    witnesses: Sequence[str] = (),
    quorum: int = 1,
    tsa_roots: Sequence[FilePath] = (),
    chains: Sequence[Chain] = (),
) -> Verdict:
    """Run the ten checks on a transcript, its JSON or its file. The keywords are what you know from elsewhere.

    A bad transcript gives a verdict that is not `valid`. Only an unusable argument raises `LotteryError`.
    """
    if isinstance(seeds, str) or not all(isinstance(seed, str) for seed in seeds):
        raise LotteryError("the seeds must be a list of strings.")
    trusted = [parse_key(key.strip(), WITNESS) for key in witnesses]
    if not 1 <= quorum <= max(1, len(trusted)):
        raise LotteryError(f"the quorum must be from 1 to the number of witnesses given, not {quorum}.")
    ground = Ground(
        table=None if inputs is None else list(inputs),
        signer=None if signer is None else parse_key(signer.strip()),
        commitment=None if commitment is None else _tidy_commitment(commitment),
        seeds=seeds,
        witnesses=trusted,
        quorum=quorum,
        tsa_roots=[root for path in tsa_roots for root in _read_roots(path)],
        chains=chains,
        log=None if log is None else _view_of(log, chains),
    )
    if isinstance(transcript, Transcript):
        transcript = transcript.to_json()
    try:
        data = transcript if isinstance(transcript, bytes) else read_file(transcript, MAX_FILE_BYTES)
    except TooLarge as error:
        return unreadable(FormatError(f"the file {error}"))
    return verify_transcript(data, ground)


def _view_of(path: FilePath, chains: Sequence[Chain]) -> LogView:
    with open_export(path) as (header, lines):
        replay = Replay(header, chains)
        try:
            for _ in replay.checked(lines):
                pass
        except UnsoundLog as error:
            replay.view.fault = str(error)
    return replay.view


def _tidy_commitment(typed: str) -> str:
    digits = WHITE_SPACE.sub("", typed).lower()
    if not re.fullmatch("[0-9a-f]{1,64}", digits):
        raise LotteryError(f"the commitment {quoted(typed)} is not 64 hex digits.")
    return digits


def _read_roots(path: FilePath) -> list[bytes]:
    from lottery.protocol.evidence.timestamps import parse_roots

    with naming(path):
        return parse_roots(read_file(path, SMALL_FILE_BYTES))

"""Ask witnesses' servers to cosign the log: the client's side of C2SP tlog-witness."""

import re
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from http import HTTPStatus

from lottery.errors import LotteryError, counted, quoted
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.evidence.notes import Note, check_cosignature, signature_lines
from lottery.protocol.evidence.witness_request import Request
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.text import FormatError
from lottery.protocol.values.times import to_time
from lottery.roles.organiser.cosignatures import keep_cosignature, make_request
from lottery.roles.organiser.witnesses import Trouble, Witness
from lottery.store.home import Home
from lottery.store.rows import log_size
from lottery.system.exchange import Exchanges, Reply, Unanswered, check_url

# One request may be needed to learn the witness's size, and another writer may move it on before the next.
_MOST_REQUESTS = 4
_CLOCK_TOLERANCE_SECONDS = 300
_REFUSALS = {
    400: "it could not read the request",
    403: "it does not hold this log's key. Give its operator the key that `lottery key` prints",
    404: "it does not know this log, or the address is wrong. Give its operator the key that `lottery key` prints",
    429: "it has had too many requests. Wait a while before asking again",
}


class _Conflict(LotteryError):
    pass


def ask_servers(
    home: Home, witnesses: Sequence[Witness], sizes: Mapping[str, int], seconds: float
) -> Iterator[Trouble]:
    """Ask all at once, from the `sizes` that they last cosigned, and keep each true cosignature as it arrives."""
    exchanges: Exchanges[tuple[Witness, Request]] = Exchanges(seconds)
    sent: Counter[Witness] = Counter()

    def send(witness: Witness, old_size: int) -> None:
        url, request = f"{witness.url}/add-checkpoint", make_request(home, old_size)
        check_url(url)
        sent[witness] += 1
        if sent[witness] > _MOST_REQUESTS:
            raise Unanswered("it keeps changing the size that it says it last cosigned (HTTP 409).")
        exchanges.send((witness, request), url, str(request).encode(), "text/plain; charset=utf-8")

    for witness in witnesses:
        try:
            send(witness, sizes.get(witness.key, 0))
        except LotteryError as error:
            yield Trouble(witness, str(error))
    for (witness, request), reply in exchanges:
        try:
            if isinstance(reply, Unanswered):
                raise reply
            if reply.status == HTTPStatus.CONFLICT:
                send(witness, _size_held(home, request, reply))
            elif reply.status == HTTPStatus.OK:
                yield from _oddities(witness, _keep(home, witness, request, reply), request, sizes.get(witness.key, 0))
            else:
                raise _refusal(request, reply)
        except LotteryError as error:
            yield Trouble(witness, str(error), isinstance(error, _Conflict))


def _size_held(home: Home, request: Request, reply: Reply) -> int:
    if not re.fullmatch(rb"\s*[0-9]{1,20}\s*", reply.body):
        raise Unanswered(f"it reported a conflict (HTTP 409), but not its size{_its_words(reply)}.")
    # Read afresh, since another command may have added to the log, and asked this witness, since the request was made.
    with home.database().reading() as connection:
        held, ours = int(reply.body), log_size(connection)
    if held > ours:
        raise _Conflict(f"it says that it has cosigned this log at {_entries(held)}, but the log here has {ours:,}.")
    if held == request.old_size:
        raise _Conflict(f"it says that it has cosigned a different log of {_entries(held)} under this key (HTTP 409).")
    return held


def _keep(home: Home, witness: Witness, request: Request, reply: Reply) -> int:
    key, note = parse_key(witness.key, WITNESS), parse_checkpoint(request.checkpoint).note
    try:
        note = Note(note.text, signature_lines(reply.body.decode().strip() + "\n"))
    except (FormatError, UnicodeError):
        raise Unanswered("its answer is not a list of signatures. Check the address.") from None
    if not note.lines_of(key):
        other = quoted(f"{note.signatures[0].name}+{note.signatures[0].value[:4].hex()}")
        raise Unanswered(f"it signed as {other}, not with the key that was added. Check the key and the address.")
    try:
        seconds = check_cosignature(note, key)
    except FormatError:
        raise Unanswered("its signature is false.") from None
    keep_cosignature(home, parse_checkpoint(str(note)), key)
    return seconds


def _oddities(witness: Witness, seconds: int, request: Request, size_before: int) -> Iterator[Trouble]:
    now = int(time.time())
    if abs(seconds - now) > _CLOCK_TOLERANCE_SECONDS:
        clocks = f"its clock says {to_time(seconds)} and this machine's says {to_time(now)}"
        yield Trouble(witness, f"it cosigned, but {clocks}. Deadlines go by the witness's clock.")
    if request.old_size < size_before:
        yield Trouble(
            witness,
            f"it cosigned, but had forgotten that it cosigned {_entries(size_before)} before. Tell its operator: a "
            "witness that forgets could sign a fork.",
        )


def _refusal(request: Request, reply: Reply) -> LotteryError:
    if reply.status == HTTPStatus.UNPROCESSABLE_ENTITY:
        return _Conflict(
            f"it says that this log does not extend the {_entries(request.old_size)} that it cosigned (HTTP 422)."
        )
    moved = "it points to another address, which is not followed" if 300 <= reply.status < 400 else "it refused"
    return Unanswered(f"{_REFUSALS.get(reply.status, moved)} (HTTP {reply.status}{_its_words(reply)}).")


def _its_words(reply: Reply) -> str:
    words = reply.body.decode(errors="replace").strip()
    return f": {quoted(words)}" if words and not words.startswith("<") else ""


def _entries(size: int) -> str:
    return counted(size, "entry", "entries")

"""The only code that opens a socket: drand's relays and timestamp authorities, bounded in time and size."""

import http.client
import queue
import threading
import urllib.error
import urllib.request
from collections.abc import Sequence
from urllib.parse import urlsplit

import msgspec

from lottery.errors import LotteryError, escaped, quoted
from lottery.protocol.seeds.drand import QUICKNET, Chain
from lottery.protocol.seeds.matching import seed_fault
from lottery.protocol.seeds.sources import Drand

PUBLIC_RELAYS = (
    "https://api.drand.sh",
    "https://api2.drand.sh",
    "https://api3.drand.sh",
    "https://drand.cloudflare.com",
)
TIMEOUT_SECONDS = 10.0
_MAX_ANSWER_BYTES = 64 * 1024
_NOT_YET = (404, 425)


class Unanswered(LotteryError):
    """No server gave a usable answer."""


class _Beacon(msgspec.Struct):
    """A relay's `randomness` is left unread: nothing binds it to the signature."""

    round: int
    signature: str


def relays_for(chain: Chain, chosen: Sequence[str]) -> Sequence[str]:
    if not chosen and chain != QUICKNET:
        raise LotteryError(
            "the public relays do not serve a private chain.", "give --relay URL, or paste it in --seed."
        )
    for url in chosen:
        _check_url(url)
    return chosen or PUBLIC_RELAYS


def fetch_round(source: Drand, chain: Chain, relays: Sequence[str]) -> str:
    """Return the round's verified signature from the first relay that has it."""
    faults = []
    for relay in relays:
        try:
            return _round_from(relay, source, chain)
        except Unanswered as error:
            faults.append(f"{escaped(relay)}: {error}")
    raise Unanswered(
        "\n".join([f"no relay gave drand round {source.round}. Nothing was stored.", *faults]),
        f"try again, or fetch /{source.chain}/public/{source.round} on another machine and give it as --seed.",
    )


def fetch_timestamp(url: str, request: bytes) -> bytes:
    _check_url(url)
    try:
        return _exchange(urllib.request.Request(url, request, {"Content-Type": "application/timestamp-query"}))
    except Unanswered as error:
        raise Unanswered(
            f"the timestamp authority gave no token: {error}", "--request FILE and --response FILE work offline."
        ) from None


def _round_from(relay: str, source: Drand, chain: Chain) -> str:
    answer = _exchange(urllib.request.Request(f"{relay.rstrip('/')}/{source.chain}/public/{source.round}"))
    try:
        beacon = msgspec.json.decode(answer, type=_Beacon)
    except (ValueError, RecursionError):
        raise Unanswered("its answer is not a drand round." if answer.strip() else "its answer is empty.") from None
    if beacon.round != source.round:
        raise Unanswered(f"it sent round {beacon.round} instead.")
    seed = source.tidy(beacon.signature)
    if seed_fault(source, seed, [chain]):
        raise Unanswered("its signature is false.")
    return seed


def _check_url(url: str) -> None:
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.username is None
    except ValueError:
        usable = False
    if not usable:
        raise LotteryError(f"{quoted(url.rpartition('@')[2])} is not an http or https address without a user name.")


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A server may not send us to an address that the user did not name."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def _exchange(request: urllib.request.Request) -> bytes:
    # A socket's timeout starts again with every byte, and does not cover the name look-up; a thread's does.
    answers: queue.Queue[bytes | Unanswered] = queue.Queue()
    threading.Thread(target=lambda: answers.put(_answer(request)), daemon=True).start()
    try:
        answer = answers.get(timeout=TIMEOUT_SECONDS)
    except queue.Empty:
        raise Unanswered(f"it did not answer within {TIMEOUT_SECONDS:g} seconds.") from None
    if isinstance(answer, Unanswered):
        raise answer
    return answer


def _answer(request: urllib.request.Request) -> bytes | Unanswered:
    request.add_header("User-Agent", "lottery")
    try:
        with urllib.request.build_opener(_NoRedirects).open(request, timeout=2 * TIMEOUT_SECONDS) as response:
            body: bytes = response.read(_MAX_ANSWER_BYTES + 1)
    except urllib.error.HTTPError as error:
        error.close()
        early = error.code in _NOT_YET and request.data is None
        return Unanswered(f"it {'does not have the round yet' if early else 'refused'} (HTTP {error.code}).")
    except (OSError, ValueError, http.client.HTTPException) as error:
        return Unanswered(f"it could not be reached ({escaped(str(getattr(error, 'reason', error))[:200])}).")
    return body if len(body) <= _MAX_ANSWER_BYTES else Unanswered("its answer is too long.")

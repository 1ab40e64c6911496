"""Ask drand's relays and timestamp authorities."""

from collections.abc import Sequence
from http import HTTPStatus

import msgspec

from lottery.errors import LotteryError, escaped
from lottery.protocol.seeds.drand import QUICKNET, Chain
from lottery.protocol.seeds.matching import seed_fault
from lottery.protocol.seeds.sources import Drand
from lottery.system.exchange import Exchanges, Unanswered, check_url

PUBLIC_RELAYS = (
    "https://api.drand.sh",
    "https://api2.drand.sh",
    "https://api3.drand.sh",
    "https://drand.cloudflare.com",
)
TIMEOUT_SECONDS = 10.0
_NOT_YET = (404, 425)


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
        check_url(url, is_prefix=True)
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
    check_url(url)
    try:
        return _exchange(url, request, "application/timestamp-query")
    except Unanswered as error:
        raise Unanswered(
            f"the timestamp authority gave no token: {error}", "--request FILE and --response FILE work offline."
        ) from None


def _round_from(relay: str, source: Drand, chain: Chain) -> str:
    answer = _exchange(f"{relay.rstrip('/')}/{source.chain}/public/{source.round}")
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


def _exchange(url: str, body: bytes | None = None, content_type: str = "") -> bytes:
    exchanges: Exchanges[str] = Exchanges(TIMEOUT_SECONDS)
    exchanges.send(url, url, body, content_type)
    [(_, reply)] = exchanges
    if isinstance(reply, Unanswered):
        raise reply
    if reply.status != HTTPStatus.OK:
        early = reply.status in _NOT_YET and body is None
        raise Unanswered(f"it {'does not have the round yet' if early else 'refused'} (HTTP {reply.status}).")
    return reply.body

"""drand chains: their descriptions, the times of their rounds, and the check of a round's signature."""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from typing import Annotated

import msgspec

from lottery.errors import LotteryError, brief, escaped, quoted
from lottery.protocol.values.encoding import Digest, as_utf8
from lottery.protocol.values.text import FormatError
from lottery.protocol.values.times import LAST_SECOND

SCHEME = "bls-unchained-g1-rfc9380"
DOMAIN = b"BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_"


class NoPairings(LotteryError):
    """The one dependency that an install may lack, as it has no wheel for every Python."""


def require_pairings() -> None:
    try:
        import py_arkworks_bls12381  # noqa: F401
    except ImportError:
        raise NoPairings(
            "drand's signatures cannot be checked here, as py-arkworks-bls12381 is not installed or does not load.",
            "run `pip install py-arkworks-bls12381`. On Python 3.15 or later that may need Rust; 3.11 to 3.14 do not.",
        ) from None


class Chain(msgspec.Struct, frozen=True):
    """A drand chain of the one scheme that the protocol allows."""

    public_key: bytes
    period: int
    genesis: int
    group_hash: bytes
    beacon_id: str

    @property
    def hash(self) -> str:
        # drand leaves the default ID out, so that chains older than IDs keep their hashes.
        beacon_id = b"" if self.beacon_id == "default" else self.beacon_id.encode()
        parts = self.period.to_bytes(4), self.genesis.to_bytes(8), self.public_key, self.group_hash, beacon_id
        return hashlib.sha256(b"".join(parts)).hexdigest()

    def round_time(self, number: int) -> int:
        return self.genesis + (number - 1) * self.period

    def first_round_from(self, seconds: int) -> int:
        """Return the first round whose time is not before `seconds`."""
        return 1 + max(0, -((self.genesis - seconds) // self.period))

    def signed(self, number: int, signature: bytes) -> bool:
        """Say whether `signature` is the one valid encoding of this round's signature."""
        require_pairings()
        from py_arkworks_bls12381 import GT, G1Point, G2Point

        try:
            point = G1Point.from_compressed_bytes_unchecked(signature)
        except ValueError:
            return False
        # The pairing ignores a component of small order, so without these a round would have many seeds.
        if point == G1Point.identity() or not point.is_in_subgroup():
            return False
        if point.to_compressed_bytes() != signature:
            return False
        hashed = G1Point.hash_to_curve(round_message(number), DOMAIN)
        return GT.pairing_check([-point, hashed], [G2Point(), G2Point.from_compressed_bytes(self.public_key)])

    __repr__ = brief


QUICKNET = Chain(
    public_key=bytes.fromhex(
        "83cf0f2896adee7eb8b5f01fcad3912212c437e0073e911fb90022d3e760183c8c4b450b6a0a6c3ac6a5776a2d106451"
        "0d1fec758c921cc22b0e17e63aaf4bcb5ed66304de9cf809bd274ca73bab4af5a6e9c76a4bc09e76eae8991ef5ece45a"
    ),
    period=3,
    genesis=1692803367,
    group_hash=bytes.fromhex("f477d5c89f21a17c863a7f937c6a6d15859414d2be09cd448d4279af331c5d3e"),
    beacon_id="quicknet",
)


def round_message(number: int) -> bytes:
    return hashlib.sha256(number.to_bytes(8)).digest()


def find_chain(chain_hash: str, supplied: Iterable[Chain] = ()) -> Chain | None:
    """Return quicknet, or a chain that the user supplied. No other is trusted."""
    return next((chain for chain in (QUICKNET, *supplied) if chain.hash == chain_hash), None)


class _Metadata(msgspec.Struct):
    beacon_id: str = msgspec.field(name="beaconID")


class _Description(msgspec.Struct):
    """What both versions of drand's API call by the same names."""

    public_key: Annotated[str, msgspec.Meta(pattern=r"^[0-9a-f]{192}\Z")]
    period: Annotated[int, msgspec.Meta(ge=1, lt=2**32)]
    genesis_time: Annotated[int, msgspec.Meta(ge=0, le=LAST_SECOND)]


class _InfoV1(_Description, rename={"group_hash": "groupHash", "scheme": "schemeID"}):
    hash: Digest
    group_hash: Digest
    scheme: str
    metadata: _Metadata

    @property
    def beacon_id(self) -> str:
        return self.metadata.beacon_id


class _InfoV2(_Description, rename={"hash": "chain_hash", "group_hash": "genesis_seed"}):
    hash: Digest
    group_hash: Digest
    scheme: str
    beacon_id: str


def parse_chain(data: bytes) -> Chain:
    """Read a chain's description, as a relay serves it at /{chain}/info or at /v2/chains/{chain}/info."""
    given: _InfoV1 | _InfoV2
    try:
        text = as_utf8(data)
        keys = msgspec.json.decode(text, type=dict[str, msgspec.Raw])
        is_v2 = "genesis_seed" in keys and "groupHash" not in keys
        given = msgspec.json.decode(text, type=_InfoV2) if is_v2 else msgspec.json.decode(text, type=_InfoV1)
    except (ValueError, RecursionError) as error:
        raise FormatError(f"this is not a drand chain's description: {escaped(str(error)[:200])}.") from None
    # The chain's hash does not cover the scheme.
    if given.scheme != SCHEME:
        raise FormatError(f"the drand chain uses the scheme {quoted(given.scheme)}, not {SCHEME}.")
    key, group_hash = bytes.fromhex(given.public_key), bytes.fromhex(given.group_hash)
    chain = Chain(key, given.period, given.genesis_time, group_hash, given.beacon_id)
    if chain.hash != given.hash:
        raise FormatError("the drand chain's hash does not match the rest of its description.")
    # Without the library no round passes, so the key can do no harm.
    with suppress(NoPairings):
        _check_public_key(key)
    return chain


def _check_public_key(key: bytes) -> None:
    require_pairings()
    from py_arkworks_bls12381 import G2Point

    with suppress(ValueError):
        if G2Point.from_compressed_bytes(key) != G2Point.identity():
            return
    raise FormatError("the drand chain's public key is not a usable point of G2.")


def format_chain(chain: Chain) -> bytes:
    key, group_hash, metadata = chain.public_key.hex(), chain.group_hash.hex(), _Metadata(chain.beacon_id)
    return msgspec.json.encode(_InfoV1(key, chain.period, chain.genesis, chain.hash, group_hash, SCHEME, metadata))

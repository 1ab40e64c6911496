"""A drand chain whose key we hold. It proves nothing, and lets a rehearsal run with no network."""

import secrets

from lottery.protocol.seeds.drand import DOMAIN, Chain, require_pairings, round_message


class OwnBeacon:
    def __init__(self, genesis: int, period: int = 1, key: bytes | None = None) -> None:
        require_pairings()
        from py_arkworks_bls12381 import G2Point, Scalar

        self._key = Scalar.from_be_bytes_mod_order(key or secrets.token_bytes(64))
        self.chain = Chain((G2Point() * self._key).to_compressed_bytes(), period, genesis, bytes(32), "rehearsal")

    def signature(self, number: int) -> str:
        from py_arkworks_bls12381 import G1Point

        return (G1Point.hash_to_curve(round_message(number), DOMAIN) * self._key).to_compressed_bytes().hex()

import hashlib
import json

import pytest
from py_arkworks_bls12381 import GT, G1Point, G2Point
from py_ecc.bls.g2_primitives import pubkey_to_G1, signature_to_G2
from py_ecc.bls.hash_to_curve import hash_to_G1
from py_ecc.optimized_bls12_381 import G2, pairing

from lottery.protocol.seeds.drand import DOMAIN, QUICKNET, format_chain, parse_chain, round_message
from lottery.protocol.values.text import FormatError
from lottery.protocol.values.times import to_seconds
from scripts.conformance import builder as build


def test_quicknet_and_its_real_rounds(shared):
    vectors = json.loads((shared / "vectors" / "drand-quicknet.json").read_bytes())
    assert parse_chain(json.dumps(vectors["info"]).encode()) == QUICKNET
    assert len(vectors["beacons"]) == 9
    for beacon in vectors["beacons"]:
        number, signature, time = beacon["round"], bytes.fromhex(beacon["signature"]), to_seconds(beacon["time"])
        assert QUICKNET.signed(number, signature)
        assert not QUICKNET.signed(number + 1, signature)
        assert QUICKNET.round_time(number) == time
        assert [QUICKNET.first_round_from(time + step) - number for step in (-3, -2, 0, 1)] == [-1, 0, 0, 1]


@pytest.mark.parametrize("number", [1000, 1001])
def test_a_second_bls_library_agrees(number):
    signature = bytes.fromhex(build.BEACON)
    hashed = hash_to_G1(round_message(number), DOMAIN, hashlib.sha256)
    theirs = pairing(G2, pubkey_to_G1(signature)) == pairing(signature_to_G2(QUICKNET.public_key), hashed)
    assert QUICKNET.signed(number, signature) == theirs == (number == 1000)


def test_a_point_outside_the_subgroup_fools_the_pairing_but_is_refused():
    forged = bytes.fromhex(build.outside_the_subgroup(build.BEACON))
    point, hashed = G1Point.from_compressed_bytes_unchecked(forged), G1Point.hash_to_curve(round_message(1000), DOMAIN)
    assert GT.pairing_check([-point, hashed], [G2Point(), G2Point.from_compressed_bytes(QUICKNET.public_key)])
    assert not QUICKNET.signed(1000, forged)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"schemeID": "pedersen-bls-chained"}, "scheme"),
        ({"period": 4}, "hash does not match"),
        ({"genesis_time": 1}, "hash does not match"),
        ({"period": 0}, "not a drand chain"),
    ],
)
def test_a_false_description_is_refused(change, cause):
    with pytest.raises(FormatError, match=cause):
        parse_chain(json.dumps(json.loads(format_chain(QUICKNET)) | change).encode())


def test_a_chain_whose_key_is_the_identity_is_refused():
    chain = type(QUICKNET)(G2Point.identity().to_compressed_bytes(), 3, 0, bytes(32), "x")
    with pytest.raises(FormatError, match="public key"):
        parse_chain(format_chain(chain))


def test_the_second_version_of_the_api_describes_the_same_chain():
    first = json.loads(format_chain(QUICKNET))
    second = {key: first[key] for key in ("public_key", "period", "genesis_time")}
    second |= {"genesis_seed": first["groupHash"], "chain_hash": first["hash"], "scheme": first["schemeID"]}
    assert parse_chain(json.dumps(second | {"beacon_id": "quicknet"}).encode()) == QUICKNET
    with pytest.raises(FormatError, match="hash does not match"):
        parse_chain(json.dumps(second | {"beacon_id": "other"}).encode())
    with pytest.raises(FormatError, match="beacon_id"):
        parse_chain(json.dumps(second).encode())

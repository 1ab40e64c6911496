import base64
import json

import pytest

from lottery.protocol.evidence import merkle
from scripts.conformance import builder as build

MOST_LEAVES = 64


@pytest.fixture(scope="module")
def tree():
    grown = merkle.Tree()
    for number in range(MOST_LEAVES + 1):
        grown.append(build.canonical(number))
    return grown


@pytest.fixture(scope="module")
def vectors(shared):
    return json.loads((shared / "vectors" / "rfc6962.json").read_bytes())


def flipped(value):
    return bytes([value[0] ^ 1]) + value[1:]


def corruptions(proof):
    for place, value in enumerate(proof):
        yield [*proof[:place], flipped(value), *proof[place + 1 :]]
        yield [*proof[:place], *proof[place + 1 :]]
    yield [*proof, bytes(32)]
    yield [bytes(32), *proof]


def decoded(case, *keys):
    return [[base64.b64decode(text) for text in case["proof"] or ()], *(base64.b64decode(case[key]) for key in keys)]


def test_the_published_roots(vectors):
    tree = merkle.Tree()
    for leaf in vectors["leaves"]:
        tree.append(bytes.fromhex(leaf))
    assert [tree.root(size).hex() for size in range(tree.size + 1)] == vectors["roots_by_size"]


def test_the_published_inclusion_cases(vectors):
    for case in vectors["inclusion"]:
        proof, leaf, root = decoded(case, "leafHash", "root")
        assert merkle.check_inclusion(leaf, case["leafIdx"], case["treeSize"], proof, root) != case["wantErr"], case


def test_the_published_consistency_cases(vectors):
    for case in vectors["consistency"]:
        proof, old, new = decoded(case, "root1", "root2")
        assert merkle.check_consistency(case["size1"], old, case["size2"], proof, new) != case["wantErr"], case


def test_every_inclusion_proof_verifies_and_every_corruption_fails(tree):
    for size in range(1, MOST_LEAVES + 1):
        root = tree.root(size)
        assert root == build.root_of(range(size))
        for index in range(size):
            leaf, proof = tree.node(0, index), merkle.prove_inclusion(tree.node, index, size)
            assert merkle.check_inclusion(leaf, index, size, proof, root)
            assert not any(merkle.check_inclusion(leaf, index, size, bad, root) for bad in corruptions(proof))
            assert not merkle.check_inclusion(flipped(leaf), index, size, proof, root)
            assert not merkle.check_inclusion(leaf, index, size, proof, flipped(root))
            assert not any(merkle.check_inclusion(leaf, index + step, size, proof, root) for step in (-1, 1, size))


def test_every_consistency_proof_verifies_and_every_corruption_fails(tree):
    for size in range(1, MOST_LEAVES + 1):
        root = tree.root(size)
        for old_size in range(1, size + 1):
            old, proof = tree.root(old_size), merkle.prove_consistency(tree.node, old_size, size)
            assert merkle.check_consistency(old_size, old, size, proof, root)
            assert not any(merkle.check_consistency(old_size, old, size, bad, root) for bad in corruptions(proof))
            assert not merkle.check_consistency(old_size, flipped(old), size, proof, root)
            assert not merkle.check_consistency(old_size, old, size, proof, flipped(root))
            assert not any(merkle.check_consistency(old_size + step, old, size, proof, root) for step in (-1, 1))

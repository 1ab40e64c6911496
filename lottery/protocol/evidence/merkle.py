"""RFC 6962 Merkle trees.

A leaf's hash is SHA-256(0x00 || leaf) and an inner node's is SHA-256(0x01 || left || right). A tree of n leaves
splits after the largest power of two below n. Only complete subtrees are kept: `node(level, index)` is the hash
of the 2**level leaves that start at index * 2**level, and it never changes.
"""

import hashlib
from collections.abc import Callable, Iterator, Sequence

Nodes = Callable[[int, int], bytes]
HASH_SIZE = 32


def leaf_hash(leaf: bytes) -> bytes:
    return hashlib.sha256(b"\x00" + leaf).digest()


def _join(left: bytes, right: bytes) -> bytes:
    return hashlib.sha256(b"\x01" + left + right).digest()


def _left_size(size: int) -> int:
    return 1 << ((size - 1).bit_length() - 1)


def completed_nodes(node: Nodes, index: int, leaf: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Yield (level, index, hash) for each subtree that the leaf hash at `index` completes."""
    level = 0
    yield level, index, leaf
    while index % 2:
        leaf = _join(node(level, index - 1), leaf)
        level, index = level + 1, index // 2
        yield level, index, leaf


def _range_hash(node: Nodes, start: int, end: int) -> bytes:
    size = end - start
    if size.bit_count() == 1:
        return node(size.bit_length() - 1, start // size)
    middle = start + _left_size(size)
    return _join(_range_hash(node, start, middle), _range_hash(node, middle, end))


def tree_root(node: Nodes, size: int) -> bytes:
    return _range_hash(node, 0, size) if size else hashlib.sha256().digest()


def _siblings(index: int, size: int) -> list[tuple[int, int]]:
    """Return the ranges of leaves beside the path from leaf `index` up to the root."""
    start, end, ranges = 0, size, []
    while end - start > 1:
        middle = start + _left_size(end - start)
        ranges.append((middle, end) if index < middle else (start, middle))
        start, end = (start, middle) if index < middle else (middle, end)
    return ranges[::-1]


def prove_inclusion(node: Nodes, index: int, size: int) -> list[bytes]:
    return [_range_hash(node, start, end) for start, end in _siblings(index, size)]


def check_inclusion(leaf: bytes, index: int, size: int, proof: Sequence[bytes], root: bytes) -> bool:
    """Say whether `proof` shows the leaf hash at `index` in the tree with this size and root."""
    siblings = _siblings(index, size)
    if not 0 <= index < size or len(proof) != len(siblings) or not _are_hashes(leaf, *proof):
        return False
    for (start, _), sibling in zip(siblings, proof, strict=True):
        leaf = _join(sibling, leaf) if start < index else _join(leaf, sibling)
    return leaf == root


def _consistency_ranges(old_size: int, size: int) -> list[tuple[int, int]]:
    """Return the old tree's last complete subtree, then the ranges beside the path from it to the root."""
    width = old_size & -old_size
    above = _siblings(old_size - 1, size)[width.bit_length() - 1 :]
    return [(old_size - width, old_size), *above]


def prove_consistency(node: Nodes, old_size: int, size: int) -> list[bytes]:
    if old_size in (0, size):
        return []
    ranges = _consistency_ranges(old_size, size)
    # A subtree that is the whole old tree is left out: the checker has its root.
    return [_range_hash(node, start, end) for start, end in ranges if (start, end) != (0, old_size)]


def check_consistency(old_size: int, old_root: bytes, size: int, proof: Sequence[bytes], root: bytes) -> bool:
    """Say whether `proof` shows that a non-empty old tree is a prefix of the new one."""
    if not 0 < old_size <= size:
        return False
    if old_size == size:
        return not proof and old_root == root
    ranges = _consistency_ranges(old_size, size)
    hashes = [old_root, *proof] if ranges[0][0] == 0 else proof
    if len(hashes) != len(ranges) or not _are_hashes(*hashes):
        return False
    old = new = hashes[0]
    for (start, _), sibling in zip(ranges[1:], hashes[1:], strict=True):
        if start < old_size:
            old, new = _join(sibling, old), _join(sibling, new)
        else:
            new = _join(new, sibling)
    return (old, new) == (old_root, root)


def _are_hashes(*values: bytes) -> bool:
    return all(len(value) == HASH_SIZE for value in values)


class Tree:
    """A tree held in memory."""

    def __init__(self) -> None:
        self.size = 0
        self._nodes: dict[tuple[int, int], bytes] = {}

    def node(self, level: int, index: int) -> bytes:
        return self._nodes[level, index]

    def append(self, leaf: bytes) -> None:
        for level, index, value in completed_nodes(self.node, self.size, leaf_hash(leaf)):
            self._nodes[level, index] = value
        self.size += 1

    def root(self, size: int | None = None) -> bytes:
        return tree_root(self.node, self.size if size is None else size)

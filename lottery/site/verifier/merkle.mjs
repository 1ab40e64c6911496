// RFC 6962 trees and inclusion proofs.

import { concat, toHex } from "./bytes.mjs";
import { sha256 } from "./crypto.mjs";

export function hashLeaf(bytes) {
  return sha256(concat([0], bytes));
}

/** A tree that is built leaf by leaf, and keeps only the roots of its full subtrees. */
export class GrowingTree {
  size = 0;
  #peaks = [];

  async append(leafHash) {
    let hash = leafHash;
    for (let full = this.size++; full % 2 === 1; full = (full - 1) / 2) hash = await hashPair(this.#peaks.pop(), hash);
    this.#peaks.push(hash);
  }

  async root() {
    let hash = this.#peaks.at(-1) ?? (await sha256(new Uint8Array()));
    for (const peak of this.#peaks.slice(0, -1).reverse()) hash = await hashPair(peak, hash);
    return hash;
  }
}

export async function provesInclusion(leafHash, index, size, proof, root) {
  if (index >= size || [leafHash, root, ...proof].some((hash) => hash.length !== 32)) return false;
  const sides = siblingSides(BigInt(index), BigInt(size));
  if (sides.length !== proof.length) return false;
  let hash = leafHash;
  for (const [i, sibling] of proof.entries()) {
    hash = await (sides[i] === "left" ? hashPair(sibling, hash) : hashPair(hash, sibling));
  }
  return toHex(hash) === toHex(root);
}

function hashPair(left, right) {
  return sha256(concat([1], left, right));
}

/** On which side each hash of the audit path stands, from the leaf upwards. */
function siblingSides(index, size) {
  const sides = [];
  for (let node = index, last = size - 1n; last > 0n; node /= 2n, last /= 2n) {
    // A level's last node has no sibling if it is a left child, and moves up unchanged.
    if (node % 2n === 1n) sides.push("left");
    else if (node < last) sides.push("right");
  }
  return sides;
}

// RFC 6962 inclusion proofs.

import { concat, toHex } from "./bytes.mjs";
import { sha256 } from "./crypto.mjs";

export function hashLeaf(bytes) {
  return sha256(concat([0], bytes));
}

export async function provesInclusion(leafHash, index, size, proof, root) {
  if (index >= size || [leafHash, root, ...proof].some((hash) => hash.length !== 32)) return false;
  const sides = siblingSides(BigInt(index), BigInt(size));
  if (sides.length !== proof.length) return false;
  let hash = leafHash;
  for (const [i, sibling] of proof.entries()) {
    hash = await sha256(sides[i] === "left" ? concat([1], sibling, hash) : concat([1], hash, sibling));
  }
  return toHex(hash) === toHex(root);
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

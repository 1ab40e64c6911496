// drand's chains, rounds and signatures (protocol sections 4 and 10).

import { loadBls } from "./bls.mjs";
import { concat, fromHex, toHex, utf8 } from "./bytes.mjs";
import { sha256 } from "./crypto.mjs";
import { FormatError, UsageError } from "./errors.mjs";
import { ceilDivide } from "./expected.mjs";
import { readJson } from "./json.mjs";
import { isHex, secondsOf } from "./shapes.mjs";

export const QUICKNET = "52db9ba70e0cc0f6eaf7803dd07447a1f5477735fd3f661792ba94600c84e971";
const SCHEME = "bls-unchained-g1-rfc9380";
const TAG = "BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_";

const QUICKNET_CHAIN = {
  hash: QUICKNET,
  genesis: 1692803367n,
  period: 3n,
  publicKey:
    "83cf0f2896adee7eb8b5f01fcad3912212c437e0073e911fb90022d3e760183c8c4b450b6a0a6c3ac6a5776a2d106451" +
    "0d1fec758c921cc22b0e17e63aaf4bcb5ed66304de9cf809bd274ca73bab4af5a6e9c76a4bc09e76eae8991ef5ece45a",
};
const BUILT_IN = new Map([[QUICKNET, QUICKNET_CHAIN]]);

/** Quicknet, and the chains whose descriptions (the bytes of a relay's /info) the user trusts, by hash. */
export async function trustedChains(descriptions) {
  const chains = await Promise.all(descriptions.map(readChain));
  return new Map([...chains.map((chain) => [chain.hash, chain]), ...BUILT_IN]);
}

export function isDrand(source) {
  return source.kind === "drand";
}

export function isOnUnknownChain(source, chains = BUILT_IN) {
  return isDrand(source) && !chains.has(source.chain);
}

/** The first round whose time is not before `time`. */
export function firstRoundFrom(time, { genesis, period } = QUICKNET_CHAIN) {
  const elapsed = secondsOf(time) - genesis;
  return elapsed <= 0n ? 1 : Number(ceilDivide(elapsed, period)) + 1;
}

/** Say which source on a known chain names the wrong round, or return null. */
export function roundFault({ sources, draw_at: drawAt }, chains = BUILT_IN) {
  for (const { chain, round } of sources.filter((source) => chains.has(source.chain))) {
    const due = firstRoundFrom(drawAt, chains.get(chain));
    if (round !== due) return `The opening names drand round ${round}, but the round for ${drawAt} is ${due}.`;
  }
  return null;
}

/** Whether the seed is the chain's signature of the round, in its one spelling; null if this build cannot tell. */
export async function isBeacon(chain, round, seed) {
  const scheme = (await loadBls())?.shortSignatures;
  if (!scheme) return null;
  const message = scheme.hash(await sha256(inBytes(round, 8)), TAG);
  try {
    const point = scheme.Signature.fromHex(seed);
    // A second spelling would be a second outcome, so this does not rest on how strictly the library reads.
    if (point.is0() || !point.isTorsionFree() || scheme.Signature.toHex(point) !== seed) return false;
    return scheme.verify(point, message, fromHex(chain.publicKey));
  } catch {
    return false;
  }
}

async function readChain(bytes) {
  const refuse = (reason) => new UsageError(`The drand chain's description is unusable: ${reason}.`);
  let info;
  try {
    info = readJson(bytes) ?? {};
  } catch (error) {
    throw error instanceof FormatError ? refuse(error.message) : error;
  }
  const { public_key: publicKey, period, genesis_time: genesis, hash, groupHash, schemeID } = info;
  const beacon = info.metadata?.beaconID ?? "";
  const wellFormed = isHex(hash, 64) && isHex(groupHash, 64) && typeof beacon === "string";
  if (!wellFormed || !Number.isInteger(genesis) || !Number.isInteger(period) || period < 1 || period >= 2 ** 32) {
    throw refuse("it must be the JSON of the chain's /info");
  }
  if (schemeID !== SCHEME || !isHex(publicKey, 192)) throw refuse(`its scheme must be ${SCHEME}`);
  const parts = [inBytes(period, 4), inBytes(genesis, 8), fromHex(publicKey), fromHex(groupHash)];
  if (toHex(await sha256(concat(...parts, utf8(beacon === "default" ? "" : beacon)))) !== hash) {
    throw refuse("its hash does not match the rest of it");
  }
  return { hash, genesis: BigInt(genesis), period: BigInt(period), publicKey };
}

function inBytes(integer, length) {
  return fromHex(integer.toString(16).padStart(2 * length, "0"));
}

// What the user knows from outside the transcript.

import { FormatError, UsageError, quote } from "./errors.mjs";
import { SIGNER_KEY, WITNESS_KEY, readKey } from "./notes.mjs";

/** A mistyped pin says nothing about the transcript, so it throws a UsageError and fails no check. */
export async function readPins({ signer = null, commitment = null, seeds = [], witnesses = [], quorum = 1 }) {
  if (!isStrings(seeds) || !isStrings(witnesses)) {
    throw new UsageError("The seeds and the witnesses must be arrays of strings.");
  }
  if (!Number.isSafeInteger(quorum) || quorum < 1) {
    throw new UsageError("The quorum must be a whole number of at least 1.");
  }
  return {
    signer: signer === null ? null : await pinnedKey(signer, SIGNER_KEY),
    commitment: commitment === null ? null : pinnedCommitment(commitment),
    seeds,
    witnesses: await Promise.all(witnesses.map((witness) => pinnedKey(witness, WITNESS_KEY))),
    quorum,
  };
}

function isStrings(value) {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

async function pinnedKey(typed, type) {
  const spelling = String(typed).trim();
  try {
    return await readKey(spelling, type, quote(spelling));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new UsageError(`The ${type === SIGNER_KEY ? "signer" : "witness"} key is unusable: ${error.message}.`);
  }
}

function pinnedCommitment(typed) {
  if (typeof typed !== "string" || !/^[0-9a-fA-F]+$/.test(typed.trim())) {
    throw new UsageError("The commitment is unusable: it must be hex digits (0-9 and a-f), 64 of them in full.");
  }
  return typed.trim().toLowerCase();
}

// Verify a lottery/1 transcript. This code follows docs/protocol.md and shares nothing with the Python verifier.

import { CHECKS, fail, unproven } from "./checks.mjs";
import { requireWebCrypto } from "./crypto.mjs";
import { draw, resultOf } from "./draw.mjs";
import { FormatError, UsageError } from "./errors.mjs";
import { weighEvidence } from "./evidence.mjs";
import { expectedSeats, spellFraction } from "./expected.mjs";
import { hashOf } from "./json.mjs";
import { SIGNER_KEY, readKey } from "./notes.mjs";
import { readPins } from "./pins.mjs";
import { seedsFault, tidySeed } from "./seeds.mjs";
import { readTranscript, stateOf } from "./transcript.mjs";

/**
 * Return `{valid, state, checks, commitment, outcome}` for the bytes of a transcript.
 *
 * The options are the user's pins, `{signer, commitment, seeds, witnesses, quorum}`, and `onProgress`, which
 * receives `{done, total}` as tickets are drawn. A malformed pin throws a UsageError, and a runtime that cannot do
 * the work throws an UnsupportedError.
 *
 * `outcome` is always recomputed, never copied from the file, and is there even if a check fails. With no draw in
 * the file, it comes from the pinned seeds (one for each source, in order) and has `signed: false`.
 */
export async function verify(bytes, options = {}) {
  const { verdict, ceremony } = await examine(bytes, options);
  const outcome = ceremony?.drawn ? outcomeOf(ceremony) : null;
  return { ...verdict, commitment: ceremony?.commitment ?? null, outcome };
}

/** Return the verdict, and the ceremony as it was read and replayed (null if it is unreadable). */
export async function examine(bytes, options = {}) {
  if (!(bytes instanceof Uint8Array)) throw new UsageError("The transcript must be given as a Uint8Array.");
  await requireWebCrypto();
  const pins = await readPins(options);
  let ceremony;
  try {
    ceremony = await readCeremony(bytes, pins);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { verdict: unreadable(error.message), ceremony: null };
  }
  Object.assign(ceremony, await replay(ceremony, options.onProgress));
  const checks = [];
  const statuses = {};
  for (const [name, check] of CHECKS) {
    const { status, detail } = await check(ceremony, statuses);
    statuses[name] = status;
    checks.push({ name, status, detail });
  }
  const valid = checks.every(({ status }) => status !== "fail");
  return { verdict: { valid, state: ceremony.state, checks }, ceremony };
}

async function readCeremony(bytes, pins) {
  const transcript = readTranscript(bytes);
  const opening = transcript.opening.record;
  const signer = await readKey(opening.signer, SIGNER_KEY, "the opening's signer");
  return {
    transcript,
    opening,
    closing: transcript.closing?.record ?? null,
    state: stateOf(transcript),
    commitment: await hashOf(opening),
    signer,
    expected: expectedSeats(transcript.problem),
    evidence: await weighEvidence(transcript, signer),
    pins,
  };
}

/** Return the draw and its seeds, or else why the pinned seeds give none. */
async function replay({ transcript, opening, closing, state, commitment, expected, pins }, onProgress) {
  let seeds = closing?.seeds;
  if (state !== "drawn") {
    // Anyone with the seeds can finish the draw, so an organiser cannot bury one that displeases.
    seeds = pins.seeds.map((typed, i) => (opening.sources[i] ? tidySeed(opening.sources[i], typed) : typed));
    const fault = await seedsFault(opening.sources, seeds);
    if (fault) return { drawn: null, seeds: [], pinnedSeedsFault: seeds.length > 0 ? fault : null };
  }
  const drawn = await draw(commitment, seeds, transcript.problem.units, expected, onProgress);
  return { drawn, seeds, pinnedSeedsFault: null };
}

function outcomeOf({ drawn, state }) {
  // Object.fromEntries defines its keys; plain assignment would lose a unit called __proto__.
  const byName = (valueOf) => Object.fromEntries(drawn.rows.map((row) => [row.unit.name, valueOf(row)]));
  return {
    K: drawn.key,
    tickets: byName((row) => row.ticket),
    expected: byName((row) => spellFraction(row.expected, drawn.denominator)),
    ...resultOf(drawn),
    signed: state === "drawn",
  };
}

function unreadable(reason) {
  const refusal = fail(`The file is not a usable transcript: ${reason}.`);
  const skipped = unproven("Not run, because check 1 failed.");
  const checks = CHECKS.map(([name]) => ({ name, ...(name === "format" ? refusal : skipped) }));
  return { valid: false, state: null, checks };
}

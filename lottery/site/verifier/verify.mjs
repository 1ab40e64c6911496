// Verify a transcript. This code follows docs/protocol.md and shares nothing with the Python verifier.

import { CHECKS, fail, unproven } from "./checks.mjs";
import { assumptionsOf } from "./checks/assumptions.mjs";
import { trustIn } from "./checks/trust.mjs";
import { warningsOf } from "./checks/warnings.mjs";
import { requireWebCrypto } from "./crypto.mjs";
import { FormatError, UsageError } from "./errors.mjs";
import { weighEvidence } from "./evidence.mjs";
import { hashOf } from "./json.mjs";
import { kindOf } from "./kinds/known.mjs";
import { standingOf } from "./log/standing.mjs";
import { isStrings, readPins } from "./pins.mjs";
import { seedsFault, tidySeed } from "./seeds.mjs";
import { noticeOf, readKeys, readTranscript, stateOf } from "./transcript.mjs";
import { tidyText } from "./unicode.mjs";

/**
 * Return `{valid, proven, state, checks, assumes, warnings, commitment, event, outcome}` for a transcript's bytes.
 *
 * docs/browser.md lists the options: the user's pins, `log`, `withdrawn` and `onProgress`. A malformed option throws a
 * UsageError, and a runtime that cannot do the work throws an UnsupportedError.
 *
 * `outcome` is always recomputed, never copied from the file, and is there even if a check fails. With no draw in
 * the file, it comes from the pinned seeds (one for each source, in order) and has `signed: false`.
 */
export async function verify(bytes, options = {}) {
  const { withdrawn = null } = options;
  if (withdrawn !== null && !isStrings(withdrawn)) throw new UsageError("The withdrawals must be an array of names.");
  const { verdict, ceremony } = await examine(bytes, options);
  const { commitment = null, opening, kind, drawn, transcript, state } = ceremony ?? {};
  const outcome = drawn
    ? { ...kind.outcomeOf(drawn, transcript.problem, withdrawn?.map(tidyText)), signed: state === "drawn" }
    : null;
  return { ...verdict, commitment, event: opening?.event ?? null, outcome };
}

/** Return the verdict, and the ceremony as it was read and replayed (null if it is unreadable). */
export async function examine(bytes, options = {}) {
  if (!(bytes instanceof Uint8Array)) throw new UsageError("The transcript must be given as a Uint8Array.");
  const log = options.log instanceof Uint8Array ? new Blob([options.log]) : (options.log ?? null);
  if (log !== null && !(log instanceof Blob)) throw new UsageError("The log must be given as a Uint8Array or a Blob.");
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
  options.onProgress?.({ step: "checks", done: 0, total: 0 });
  const checks = [];
  const statuses = {};
  for (const [name, check] of CHECKS) {
    // The log is read once the file is judged, so that a draw found true need not be replayed again.
    if (log && name === "signer") ceremony.standing = await readLog(ceremony, log, statuses, options.onProgress);
    const { status, detail } = await check(ceremony, statuses);
    statuses[name] = status;
    checks.push({ name, status, detail });
  }
  const valid = checks.every(({ status }) => status !== "fail");
  const verdict = {
    valid,
    proven: checks.every(({ status }) => status === "pass"),
    state: ceremony.state,
    checks,
    assumes: valid ? assumptionsOf(ceremony) : [],
    warnings: valid ? warningsOf(ceremony, Date.now()) : [],
  };
  return { verdict, ceremony };
}

async function readCeremony(bytes, pins) {
  const transcript = readTranscript(bytes);
  const opening = transcript.opening.record;
  const kind = kindOf(transcript.problem);
  const { signer, witnesses } = await readKeys(opening);
  const ceremony = {
    transcript,
    kind,
    opening,
    closing: transcript.closing?.record ?? null,
    state: stateOf(transcript),
    commitment: await hashOf(opening),
    notice: await noticeOf(opening),
    signer,
    witnesses,
    draw: kind.prepare(transcript.problem),
    evidence: await weighEvidence(transcript, signer),
    pins,
  };
  return { ...ceremony, trust: trustIn(ceremony), standing: null };
}

/** Return the draw and its seeds, or else why the pinned seeds give none. */
async function replay({ opening, closing, state, commitment, draw, pins }, onProgress) {
  let seeds = closing?.seeds;
  if (state !== "drawn") {
    // Anyone with the seeds can finish the draw, so an organiser cannot bury one that displeases.
    seeds = pins.seeds.map((typed, i) => (opening.sources[i] ? tidySeed(opening.sources[i], typed) : typed));
    const fault = await seedsFault(opening.sources, seeds);
    if (fault) return { drawn: null, seeds: [], pinnedSeedsFault: seeds.length > 0 ? fault : null };
  }
  return { drawn: await draw(commitment, seeds, onProgress), seeds, pinnedSeedsFault: null };
}

async function readLog(ceremony, log, { inputs, signatures, result }, onProgress) {
  onProgress?.({ step: "log", done: 0, total: 0 });
  const isTrue = inputs !== "fail" && signatures === "pass" && result === "pass";
  const replayed = isTrue ? await hashOf(ceremony.closing) : null;
  return standingOf(ceremony, log, { pins: ceremony.pins, replayed, onProgress });
}

function unreadable(reason) {
  const refusal = fail(`The file is not a usable transcript: ${reason}.`);
  const skipped = unproven("Not run, because check 1 failed.");
  const checks = CHECKS.map(([name]) => ({ name, ...(name === "format" ? refusal : skipped) }));
  return { valid: false, proven: false, state: null, checks, assumes: [], warnings: [] };
}

// The form of a transcript and its records (protocol sections 3, 4 and 6).

import { toHex } from "./bytes.mjs";
import { FormatError } from "./errors.mjs";
import { hashOf, readJson } from "./json.mjs";
import { kindOf } from "./kinds/known.mjs";
import { SIGNER_KEY, WITNESS_KEY, readKey } from "./notes.mjs";
import {
  anyObject, event, hex, integer, list, name, object, oneOf, requireAscending, string, tagged, text, time,
} from "./shapes.mjs";

const HASH = hex(64);

const SOURCE = tagged("kind", {
  dice: { count: integer(1, 200), sides: oneOf(6, 10) },
  numbers: { count: integer(1, 200), description: text },
  text: { description: text },
  secret: { name, sha256: HASH },
  drand: { chain: HASH, round: integer(1) },
});

const entry = (record) => object({ record, signature: hex(128) });

const OPENING = { title: text, inputs: HASH, sources: list(SOURCE, 1, 64), draw_at: time, time, signer: string };

export const OPENING_ENTRIES = {
  "lottery/1": entry(tagged("type", { opening: OPENING })),
  "lottery/2": entry(tagged("type", { opening: { ...OPENING, event, witnesses: list(string, 0, 16) } })),
};

export const CLOSING_ENTRY = entry(
  tagged("type", {
    draw: { commitment: HASH, seeds: list(string), result: HASH, time },
    cancel: { commitment: HASH, reason: text, time },
  }),
);

// Evidence is unsigned, so none of it can make the rest unreadable.
const judgedLater = () => {};

const TRANSCRIPT = object(
  { format: oneOf(...Object.keys(OPENING_ENTRIES)), problem: anyObject, opening: anyObject },
  { closing: CLOSING_ENTRY, result: anyObject, evidence: judgedLater },
);

export function readTranscript(bytes) {
  const transcript = readJson(bytes);
  TRANSCRIPT(transcript, "transcript");
  OPENING_ENTRIES[transcript.format](transcript.opening, "transcript.opening");
  const kind = readProblem(transcript.problem, transcript.format, "transcript.problem");
  if ((stateOf(transcript) === "drawn") !== "result" in transcript) {
    throw new FormatError("a transcript must have a result exactly when its closing is a draw");
  }
  if (transcript.result) kind.requireResult(transcript.result, "transcript.result");
  return transcript;
}

/** Return the problem's kind, once its form is right. */
export function readProblem(problem, format, where) {
  anyObject(problem, where);
  const kind = kindOf(problem);
  if (!kind.formats.includes(format)) throw new FormatError(`${format} has no ${kind.name}`);
  kind.requireProblem(problem, where);
  return kind;
}

/** Return the opening's signer and witnesses as keys. */
export async function readKeys(opening) {
  const signer = await readKey(opening.signer, SIGNER_KEY, "the opening's signer");
  const spellings = opening.witnesses ?? [];
  requireAscending(spellings, "witness");
  const witnesses = await Promise.all(spellings.map((key) => readKey(key, WITNESS_KEY, "an opening's witness")));
  if (new Set([signer, ...witnesses].map((key) => toHex(key.publicKey))).size <= witnesses.length) {
    throw new FormatError("two of the opening's signer and witnesses share one public key");
  }
  return { signer, witnesses };
}

/** A lottery/1 opening has no notice. */
export async function noticeOf({ event, signer, witnesses }) {
  return event === undefined ? null : `${event}@${(await hashOf({ event, signer, witnesses })).slice(0, 40)}`;
}

export function stateOf({ closing }) {
  if (!closing) return "open";
  return closing.record.type === "draw" ? "drawn" : "cancelled";
}

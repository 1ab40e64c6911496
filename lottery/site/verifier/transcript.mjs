// The form of a transcript (protocol sections 2, 3, 4 and 6).

import { compareUtf8 } from "./bytes.mjs";
import { FormatError, quote } from "./errors.mjs";
import { readJson } from "./json.mjs";
import {
  anyObject, decimal, hex, integer, list, name, object, oneOf, orNull, string, tagged, text, time,
} from "./shapes.mjs";

const HASH = hex(64);

const PROBLEM = object({
  seats: integer(1, 10 ** 12),
  rule: oneOf("quota", "proportional", "remainders"),
  rounding: oneOf("systematic"),
  units: list(object({ name, population: decimal, min: integer(), max: orNull(integer()) }), 1, 2_000_000),
});

const SOURCE = tagged("kind", {
  dice: { count: integer(1, 200), sides: oneOf(6, 10) },
  numbers: { count: integer(1, 200), description: text },
  text: { description: text },
  secret: { name, sha256: HASH },
  drand: { chain: HASH, round: integer(1) },
});

const OPENING = tagged("type", {
  opening: { title: text, inputs: HASH, sources: list(SOURCE, 1, 64), draw_at: time, time, signer: string },
});

const CLOSING = tagged("type", {
  draw: { commitment: HASH, seeds: list(string), result: HASH, time },
  cancel: { commitment: HASH, reason: text, time },
});

const RESULT = object({ offset: string, allocation: list(object({ name: string, seats: integer() })) });

const entry = (record) => object({ record, signature: hex(128) });

const TRANSCRIPT = object(
  { format: oneOf("lottery/1"), problem: PROBLEM, opening: entry(OPENING) },
  { closing: entry(CLOSING), result: RESULT, evidence: anyObject },
);

export function readTranscript(bytes) {
  const transcript = readJson(bytes);
  TRANSCRIPT(transcript, "transcript");
  requireOrder(transcript.problem.units);
  if (transcript.problem.units.every((unit) => unit.population === "0")) {
    throw new FormatError("the total population is 0");
  }
  if ((stateOf(transcript) === "drawn") !== "result" in transcript) {
    throw new FormatError("a transcript must have a result exactly when its closing is a draw");
  }
  return transcript;
}

export function stateOf({ closing }) {
  if (!closing) return "open";
  return closing.record.type === "draw" ? "drawn" : "cancelled";
}

function requireOrder(units) {
  for (let i = 1; i < units.length; i++) {
    if (compareUtf8(units[i - 1].name, units[i].name) >= 0) {
      throw new FormatError(`the unit ${quote(units[i].name)} is repeated or out of order`);
    }
  }
}

// What the user knows from outside the transcript.

import { trustedChains } from "./drand.mjs";
import { FormatError, UsageError, quote } from "./errors.mjs";
import { RULES } from "./kinds/seats.mjs";
import { SIGNER_KEY, WITNESS_KEY, readKey } from "./notes.mjs";
import { isDecimal, isEvent, isHex, isName } from "./shapes.mjs";
import { tidyHex, tidyText } from "./unicode.mjs";

/** A mistyped pin says nothing about the transcript, so it throws a UsageError and fails no check. */
export async function readPins(given) {
  const { seeds = [], witnesses = [], own_secrets: ownSecrets = [], drand_chains: drandChains = [], quorum = 1 } = given;
  if (![seeds, witnesses, ownSecrets].every(isStrings)) {
    throw new UsageError("The seeds, the witnesses and your own secrets must be arrays of strings.");
  }
  if (!Array.isArray(drandChains) || !drandChains.every((chain) => chain instanceof Uint8Array)) {
    throw new UsageError("Each drand chain must be given as a Uint8Array.");
  }
  const optional = (key, read) => ((given[key] ?? null) === null ? null : read(given[key]));
  return {
    signer: await optional("signer", (key) => pinnedKey(key, SIGNER_KEY)),
    notice: optional("notice", pinnedNotice),
    commitment: optional("commitment", pinnedCommitment),
    seeds,
    ownSecrets: ownSecrets.map(tidyHex),
    witnesses: await Promise.all(witnesses.map((witness) => pinnedKey(witness, WITNESS_KEY))),
    quorum: whole(quorum, "quorum", 1),
    chains: await trustedChains(drandChains),
    event: optional("event", pinnedEvent),
    title: optional("title", (title) => tidyText(String(title))),
    seats: optional("seats", (count) => whole(count, "number of seats", 1)),
    places: optional("places", (count) => whole(count, "number of places", 1)),
    rule: optional("rule", pinnedRule),
    minimum: optional("minimum", (count) => whole(count, "minimum", 0)),
    maximum: optional("maximum", (count) => whole(count, "maximum", 0)),
    table: optional("table", pinnedTable),
  };
}

/** A count as it was typed. What is not digits becomes NaN, which readPins refuses by name. */
export function typedCount(typed) {
  if (typed === undefined || typed === null) return undefined;
  return /^[0-9]+$/.test(typed) ? Number(typed) : NaN;
}

export function isStrings(value) {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

function whole(value, what, least) {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new UsageError(`The ${what} must be a whole number of at least ${least}.`);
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

function pinnedNotice(typed) {
  const notice = tidyHex(String(typed));
  const [event, digits, ...rest] = notice.split("@");
  if (isEvent(event) && isHex(digits, 40) && rest.length === 0) return notice;
  throw new UsageError("The notice is unusable: it must be the event's name, then @, then 40 digits (0-9 and a-f).");
}

function pinnedEvent(typed) {
  if (isEvent(typed)) return typed;
  throw new UsageError("The event is unusable: it must be lower-case letters and digits with hyphens, as in house-2030.");
}

function pinnedRule(typed) {
  if (RULES.includes(typed)) return typed;
  throw new UsageError(`The rule must be one of ${RULES.join(", ")}.`);
}

/** The user's units, by name. */
function pinnedTable(units) {
  if (!Array.isArray(units) || !units.every((unit) => isName(unit?.name) && isDecimal(unit.population))) {
    throw new UsageError("The table must be an array of units, each with a name and a population as in a problem.");
  }
  const table = new Map();
  for (const { name, population, min = 0, max = null } of units) {
    if (table.has(name)) throw new UsageError(`The table holds ${quote(name)} twice.`);
    table.set(name, { population, min: whole(min, "minimum", 0), max: max === null ? null : whole(max, "maximum", 0) });
  }
  return table;
}

// The protocol's kinds of value (sections 1 and 10). A shape takes a value and its place, and throws if it misfits.

import { compareUtf8 } from "./bytes.mjs";
import { FormatError, quote } from "./errors.mjs";
import { isObject } from "./json.mjs";
import { toNfc } from "./unicode.mjs";

const DECIMAL = /^(0|[1-9][0-9]{0,17})(\.[0-9]{0,17}[1-9])?$/;
const TIME = /^(?!0000)[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}Z$/;
const FORBIDDEN_IN_TEXT = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]|^ | $| {2}/u;

export function isText(value, longest = 2000) {
  if (typeof value !== "string" || value === "" || value.length > 2 * longest) return false;
  if (value.length > longest && [...value].length > longest) return false;
  return !FORBIDDEN_IN_TEXT.test(value) && toNfc(value) === value;
}

export function isName(value) {
  return isText(value, 200);
}

export function isEvent(value) {
  return typeof value === "string" && value.length <= 64 && /^[a-z0-9]+(-[a-z0-9]+)*$/.test(value);
}

export function isDecimal(value) {
  return typeof value === "string" && DECIMAL.test(value);
}

export function isHex(value, digits) {
  return typeof value === "string" && value.length === digits && /^[0-9a-f]*$/.test(value);
}

/** A decimal string as a whole number of 10^-18ths. */
export function scaled(decimal) {
  const [whole, fraction = ""] = decimal.split(".");
  return BigInt(whole + fraction.padEnd(18, "0"));
}

export function secondsOf(time) {
  return BigInt(Date.parse(time)) / 1000n;
}

function isTime(value) {
  if (typeof value !== "string" || !TIME.test(value)) return false;
  // Date rolls 30 February over into March; the round trip shows it.
  return new Date(value).toJSON() === value.replace("Z", ".000Z");
}

function shape(description, fits) {
  return (value, where) => {
    if (!fits(value)) throw new FormatError(`${where} must be ${description}`);
  };
}

const TEXT_RULES = "in NFC, with no control characters or stray spaces";

export const string = shape("a string", (value) => typeof value === "string");
export const text = shape(`text of 1 to 2,000 characters, ${TEXT_RULES}`, isText);
export const name = shape(`a name of 1 to 200 characters, ${TEXT_RULES}`, isName);
export const time = shape("a real time, written YYYY-MM-DDTHH:MM:SSZ", isTime);
export const decimal = shape("a decimal string with no needless zeros", isDecimal);
export const event = shape("up to 64 lower-case letters and digits, with single hyphens between", isEvent);
export const anyObject = shape("an object", isObject);

export function hex(digits) {
  return shape(`${digits} lower-case hex digits`, (value) => isHex(value, digits));
}

export function integer(least = 0, most = Number.MAX_SAFE_INTEGER) {
  const fits = (value) => typeof value === "number" && least <= value && value <= most;
  return shape(`an integer from ${least} to ${most}, written with digits alone`, fits);
}

export function oneOf(...choices) {
  return shape(choices.map((choice) => JSON.stringify(choice)).join(" or "), (value) => choices.includes(value));
}

export function orNull(inner) {
  return (value, where) => value === null || inner(value, where);
}

export function list(item, least = 0, most = Infinity) {
  return (value, where) => {
    if (!Array.isArray(value)) throw new FormatError(`${where} must be an array`);
    if (value.length < least || value.length > most) {
      throw new FormatError(`${where} must hold from ${least} to ${most} items`);
    }
    value.forEach((element, index) => item(element, `${where}[${index}]`));
  };
}

export function object(required, optional = {}) {
  const fields = new Map(Object.entries({ ...required, ...optional }));
  return (value, where) => {
    anyObject(value, where);
    for (const key in required) {
      if (!(key in value)) throw new FormatError(`${where} lacks the key ${quote(key)}`);
    }
    for (const key in value) {
      if (!fields.has(key)) throw new FormatError(`${where} has the unexpected key ${quote(key)}`);
      fields.get(key)(value[key], `${where}.${key}`);
    }
  };
}

/** An object whose other keys depend on the value of its `tag` key. */
export function tagged(tag, variants) {
  const knownTag = oneOf(...Object.keys(variants));
  const shapes = new Map(Object.entries(variants).map(([key, rest]) => [key, object({ [tag]: knownTag, ...rest })]));
  return (value, where) => {
    anyObject(value, where);
    knownTag(value[tag], `${where}.${tag}`);
    shapes.get(value[tag])(value, where);
  };
}

export function requireAscending(names, noun) {
  for (let i = 1; i < names.length; i++) {
    if (compareUtf8(names[i - 1], names[i]) >= 0) {
      throw new FormatError(`the ${noun} ${quote(names[i])} is repeated or out of order`);
    }
  }
}

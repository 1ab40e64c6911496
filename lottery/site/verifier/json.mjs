// A strict JSON reader and the canonical writer (protocol sections 1 and 10).
// JSON.parse will not do: it hides duplicate keys and reads 435.0 as 435.

import { toHex, utf8 } from "./bytes.mjs";
import { sha256 } from "./crypto.mjs";
import { FormatError, UnsupportedError, quote } from "./errors.mjs";

export const MAX_BYTES = 2 ** 30;
const LONGEST_ENGINE_STRING = 2 ** 29 - 24;
const MAX_DEPTH = 32;

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?/y;
const LITERAL = /true|false|null/y;
const PLAIN_CHARACTERS = /[^"\\\u0000-\u001f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** A JSON number that is no protocol integer. Only evidence of an unknown kind may hold one. */
class ForeignNumber {
  constructor(spelling) {
    this.spelling = spelling;
  }
}

const SPELLINGS = new WeakMap();

/** How many bytes of UTF-8 an object just below the top level took as written, white space included. */
export function writtenSize(object) {
  return utf8(SPELLINGS.get(object) ?? canonical(object)).length;
}

/** Objects come back with no prototype, so that `__proto__` is a key like any other. */
export function readJson(bytes) {
  const reader = new Reader(decode(bytes));
  const value = reader.value(1);
  reader.take(SPACE);
  if (reader.position < reader.text.length) reader.refuse("something follows the JSON value");
  return value;
}

export function isObject(value) {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === null;
}

/** C(x). For strings and safe integers, RFC 8785 is defined as what JSON.stringify writes. */
export function canonical(value) {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  if (value instanceof ForeignNumber) return value.spelling;
  if (Array.isArray(value)) return `[${value.map(canonical).join(",")}]`;
  const member = (key) => `${JSON.stringify(key)}:${canonical(value[key])}`;
  return `{${Object.keys(value).sort().map(member).join(",")}}`;
}

/** H(x). */
export async function hashOf(value) {
  return toHex(await sha256(utf8(canonical(value))));
}

export function encodingOf([first, second]) {
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0) return "utf-16be";
  return second === 0 ? "utf-16le" : "utf-8";
}

function decode(bytes) {
  if (bytes.length > MAX_BYTES) throw new FormatError("the file is larger than 1 GiB");
  if (bytes.length > LONGEST_ENGINE_STRING) {
    throw new UnsupportedError("This file is too large for JavaScript to read. Run: lottery verify FILE");
  }
  const encoding = encodingOf(bytes);
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes).replace(/^\ufeff/, "");
  } catch {
    throw new FormatError(`the file is not valid ${encoding.toUpperCase()} text`);
  }
}

class Reader {
  position = 0;

  constructor(text) {
    this.text = text;
  }

  refuse(reason) {
    let line = 1;
    for (let i = 0; i < this.position; i++) if (this.text[i] === "\n") line++;
    throw new FormatError(`${reason} (line ${line})`);
  }

  expected(what) {
    if (this.position >= this.text.length) this.refuse("the file ends too early");
    this.refuse(`this is not JSON: ${what} should come here`);
  }

  /** Step over the pattern's match and return it, or "" if there is none. */
  take(pattern) {
    const start = this.position;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  accept(character) {
    if (this.text.charCodeAt(this.position) <= 0x20) this.take(SPACE);
    if (this.text[this.position] !== character) return false;
    this.position++;
    return true;
  }

  require(character) {
    if (!this.accept(character)) this.expected(`'${character}'`);
  }

  value(depth) {
    if (this.accept('"')) return this.string();
    if (this.accept("{")) return this.object(depth);
    if (this.accept("[")) return this.array(depth);
    const literal = this.take(LITERAL);
    return literal ? JSON.parse(literal) : this.number();
  }

  items(depth, closer, readItem) {
    if (depth > MAX_DEPTH) this.refuse(`arrays and objects nest deeper than ${MAX_DEPTH} levels`);
    if (this.accept(closer)) return;
    do readItem();
    while (this.accept(","));
    this.require(closer);
  }

  array(depth) {
    const array = [];
    this.items(depth, "]", () => array.push(this.value(depth + 1)));
    return array;
  }

  object(depth) {
    const object = Object.setPrototypeOf({}, null);
    const start = this.position - 1;
    this.items(depth, "}", () => {
      this.require('"');
      const key = this.string();
      if (key in object) this.refuse(`the key ${quote(key)} appears twice`);
      this.require(":");
      object[key] = this.value(depth + 1);
    });
    if (depth === 2) SPELLINGS.set(object, this.text.slice(start, this.position));
    return object;
  }

  string() {
    const start = this.position;
    this.take(PLAIN_CHARACTERS);
    const hasEscapes = this.text[this.position] === "\\";
    while (this.take(ESCAPE)) this.take(PLAIN_CHARACTERS);
    if (this.text[this.position] !== '"') this.expected("a printable character or a closing quote");
    const spelling = this.text.slice(start, this.position++);
    if (!hasEscapes) return spelling;
    // The decoder has refused raw lone surrogates, so only an escape can make one.
    const string = JSON.parse(`"${spelling}"`);
    if (/\p{Cs}/u.test(string)) this.refuse("a string holds a lone surrogate");
    return string;
  }

  number() {
    const spelling = this.take(NUMBER);
    if (!spelling) this.expected("a value");
    if (!/^[0-9]+$/.test(spelling)) return new ForeignNumber(spelling);
    const integer = Number(spelling);
    return Number.isSafeInteger(integer) ? integer : new ForeignNumber(spelling);
  }
}

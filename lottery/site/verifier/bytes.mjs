// Bytes and their spellings: UTF-8, hex and base64.

import { FormatError } from "./errors.mjs";

const ENCODER = new TextEncoder();
const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function utf8(text) {
  return ENCODER.encode(text);
}

export function toHex(bytes) {
  const pairs = new Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) pairs[i] = HEX_PAIRS[bytes[i]];
  return pairs.join("");
}

export function fromHex(hex) {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

export function bigEndian(bytes) {
  return BigInt(`0x${toHex(bytes)}`);
}

export function concat(...parts) {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export function fromBase64(text, where) {
  const padded = typeof text === "string" && text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);
  // atob ignores stray bits in the last character; only the round trip shows them.
  if (!padded || btoa(atob(text)) !== text) throw new FormatError(`${where} is not canonical base64`);
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** Order two strings by their UTF-8 bytes, which is code point order. JavaScript's `<` is not. */
export function compareUtf8(left, right) {
  const shared = Math.min(left.length, right.length);
  for (let i = 0; i < shared; i++) {
    if (left[i] !== right[i]) return left.codePointAt(i) - right.codePointAt(i);
  }
  return left.length - right.length;
}

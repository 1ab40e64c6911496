// What can go wrong, and how a stranger's string is shown in a message.

/** The transcript, or a part of it, breaks the protocol. This becomes a failed check. */
export class FormatError extends Error {
  name = "FormatError";
}

/** The user's own input is malformed. There is no verdict. */
export class UsageError extends Error {
  name = "UsageError";
}

/** This browser or runtime cannot do the work. There is no verdict. */
export class UnsupportedError extends Error {
  name = "UnsupportedError";
}

const LONGEST_QUOTATION = 100;

/** Quote an unchecked string, so that it can neither flood a message nor reorder its words. */
export function quote(text) {
  const shown = text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text;
  const spell = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;
  return JSON.stringify(shown).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, spell);
}

export function counted(count, noun, plural = `${noun}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

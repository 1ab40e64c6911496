// Tell a transcript from a log, and both from the files that people choose by mistake. Names are not to be trusted.

import { encodingOf } from "../json.mjs";

// A log's first line fits, even with the longest checkpoint.
const HEAD_BYTES = 512 * 1024;
const TRANSCRIPT_KEY = /"(?:opening|closing|problem|evidence|result)"\s*:\s*\{|"format"\s*:\s*"lottery\//;

const STRANGERS = [
  [/^\s*$/, "empty"],
  [/^%PDF/, "a PDF document"],
  [/^PK\x03\x04/, "a spreadsheet, a document or a ZIP archive"],
  [/^(?:\ufffdPNG|GIF8|\ufffd{3})/, "a picture, or another file that is not text"],
  [/[\x00-\x08]/, "not text"],
  [/^\s*</, "a web page"],
  [/^\s*-----BEGIN /, "a key or a certificate"],
  [/\n\n\u2014 /, "a checkpoint, which only sums up a log"],
  [/^\s*\{\s*"(?:index|checkpoint|cosignatures)"/, "a part of a log"],
  [/^\s*[[{]/, "JSON of another kind"],
  [/^\s*[a-z0-9-]+@[0-9a-f]{40}\s*$/, "a notice, which goes in the box above"],
  [/^[^\n]*[,;\t][^\n]*\n/, "a table"],
  [/^/, "plain text"],
];

/** Return `{kind}`, which is "transcript" or "log", or else `{stranger}`: what the file is, in words. */
export async function identify(blob) {
  let bytes;
  try {
    bytes = new Uint8Array(await blob.slice(0, HEAD_BYTES).arrayBuffer());
  } catch {
    return { stranger: "a folder, or a file that cannot be read" };
  }
  const encoding = encodingOf(bytes);
  const head = new TextDecoder(encoding).decode(bytes);
  if (formatOf(parsed(head.split("\n", 1)[0])).startsWith("lottery-log/")) {
    return encoding === "utf-8" ? { kind: "log" } : { stranger: "a log that another program saved again, as UTF-16" };
  }
  if (claimsToBeATranscript(head)) return { kind: "transcript" };
  return { stranger: STRANGERS.find(([pattern]) => pattern.test(head))[1] };
}

/** A transcript that is damaged is still one, and must reach check 1. */
function claimsToBeATranscript(head) {
  const whole = parsed(head);
  if (whole) return formatOf(whole).startsWith("lottery/") || Boolean(whole.opening?.record);
  const isLogLine = Boolean(parsed(head.split("\n", 1)[0])?.entry);
  return /^\s*\{/.test(head) && !isLogLine && TRANSCRIPT_KEY.test(head);
}

function formatOf(value) {
  return typeof value?.format === "string" ? value.format : "";
}

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

// Fetch a ceremony's files from the site that served this page. The link only says which: nothing in it is a pin.

import { identify } from "./file_kinds.mjs";

const NOTHING_SHOWN = "That says nothing about the draw.";

/** The commitment in `#ceremony=…`, or null if the address names no ceremony. */
export function linkedCeremony() {
  const named = new URLSearchParams(location.hash.slice(1)).get("ceremony");
  if (named === null) return null;
  if (!/^[0-9a-f]{64}$/.test(named)) throw new Error("The link is cut short or mistyped. Go back to the draw's page.");
  if (document.body.dataset.home !== "site" || location.protocol === "file:") {
    throw new Error("This copy of the page cannot fetch a draw's files. Choose the transcript and the log yourself.");
  }
  return named;
}

/** Return the site's "transcript" or "log" as `{blob, label, filename, url}`, where `url` is that of the copy in hand. */
export async function download(kind, commitment, signal, onProgress) {
  const path = kind === "log" ? "log.jsonl" : `ceremonies/${commitment}/transcript.json`;
  let response;
  let blob;
  try {
    response = await fetch(path, { cache: "no-cache", signal });
    if (response.ok) blob = await bodyOf(response, (done, total) => onProgress({ step: `fetch-${kind}`, done, total }));
  } catch {
    throw new Error(`The ${kind} could not be downloaded. Check your connection, and load this page again.`);
  }
  if (!blob) throw new Error(`The site did not give the ${kind} (error ${response.status}). ${NOTHING_SHOWN}`);
  const found = await identify(blob);
  if (found.kind !== kind) {
    throw new Error(`What the site gave as the ${kind} is ${found.stranger ?? `a ${found.kind}`}. ${NOTHING_SHOWN}`);
  }
  const filename = path.split("/").at(-1);
  return { blob, label: `the site's ${filename}`, filename, url: URL.createObjectURL(blob) };
}

async function bodyOf(response, onBytes) {
  // A compressed answer states the length of what is sent, not of what is read.
  const total = response.headers.has("Content-Encoding") ? 0 : Number(response.headers.get("Content-Length"));
  const reader = response.body.getReader();
  const pieces = [];
  let done = 0;
  for (let piece; !(piece = await reader.read()).done; ) {
    pieces.push(new Blob([piece.value]));
    onBytes((done += piece.value.length), total);
  }
  return new Blob(pieces);
}

// A log export's lines, read one at a time so that no log need fit in memory.

import { concat } from "../bytes.mjs";
import { FormatError } from "../errors.mjs";
import { MAX_BYTES } from "../json.mjs";

const CHUNK_BYTES = 4 * 1024 * 1024;
const LINE_FEED = 0x0a;

/** Yield the bytes of each line of a Blob. */
export async function* linesOf(blob) {
  let pieces = [];
  for (let offset = 0; offset < blob.size; offset += CHUNK_BYTES) {
    const chunk = new Uint8Array(await blob.slice(offset, offset + CHUNK_BYTES).arrayBuffer());
    let start = 0;
    for (let end; (end = chunk.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
      yield concat(...pieces, chunk.subarray(start, end));
      pieces = [];
    }
    if (start < chunk.length) pieces.push(chunk.subarray(start));
    if ((pieces.length - 1) * CHUNK_BYTES > MAX_BYTES) throw new FormatError("a line is longer than 1 GiB");
  }
  if (pieces.length > 0) yield concat(...pieces);
}

// The page's worker. It keeps the ceremony and hands out small pieces, so that no size freezes the page.

import { Layout } from "./layout.mjs";
import { examine } from "../verify.mjs";

let layout = null;

const METHODS = {
  async verify({ file, pins }) {
    const onProgress = (progress) => postMessage({ progress });
    const { verdict, ceremony } = await examine(await bytesOf(file), { ...pins, onProgress });
    // Nothing from a failed transcript is displayed as if it were a fact.
    if (!verdict.valid) return verdict;
    const { transcript, opening, closing, commitment, seeds, drawn, pinnedSeedsFault } = ceremony;
    const { seats, rule, units } = transcript.problem;
    layout = drawn && new Layout(drawn, units);
    const facts = { opening, closing, commitment, seeds, seats, rule, units: units.length };
    return { ...verdict, facts, pinnedSeedsFault, overview: layout?.overview() };
  },
  table: (request) => layout.table(request),
  cells: (request) => layout.cells(request),
};

async function bytesOf(file) {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new Error("The file could not be read. If it has moved or changed, choose it again.");
  }
}

addEventListener("message", async ({ data: { id, method, request } }) => {
  try {
    postMessage({ id, answer: await METHODS[method](request) });
  } catch (error) {
    postMessage({ id, error: error.message });
  }
});

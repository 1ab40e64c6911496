// The page's worker. It keeps the ceremony and hands out small pieces, so that no size freezes the page.

import { RankingView } from "./ranking.mjs";
import { SeatsView } from "./seats.mjs";
import { examine } from "../../verify.mjs";

const VIEWS = { seats: SeatsView, ranking: RankingView };
const PROGRESS_EVERY_MS = 100;
const UNREADABLE = ["NotReadableError", "NotFoundError", "AbortError"];

let view = null;

async function verify({ file, log, pins }) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { verdict, ceremony } = await examine(bytes, { ...pins, log, onProgress: throttled() });
  const commitment = ceremony?.commitment;
  // Nothing from a failed transcript is displayed as if it were a fact.
  if (!verdict.valid) return { ...verdict, commitment };
  const { transcript, kind, opening, closing, seeds, drawn, pinnedSeedsFault, standing } = ceremony;
  view = new VIEWS[kind.name](transcript.problem, drawn, opening);
  const facts = { kind: kind.name, input: kind.input, opening, closing, seeds, ...view.terms() };
  const loggedEnding = standing?.held?.closing?.type;
  return { ...verdict, commitment, facts, pinnedSeedsFault, loggedEnding, overview: drawn && view.overview() };
}

function throttled() {
  let last = { step: null, at: 0 };
  return (progress) => {
    if (progress.step === last.step && performance.now() - last.at < PROGRESS_EVERY_MS) return;
    last = { step: progress.step, at: performance.now() };
    postMessage({ progress });
  };
}

addEventListener("message", async ({ data: { id, method, request } }) => {
  try {
    postMessage({ id, answer: await (method === "verify" ? verify(request) : view[method](request)) });
  } catch (error) {
    const moved = "A file could not be read. If it has moved or changed, choose it again.";
    postMessage({ id, error: UNREADABLE.includes(error.name) ? moved : error.message });
  }
});

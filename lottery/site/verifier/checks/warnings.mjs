// What fails no check, and should still give a reader pause.

import { isDrand } from "../drand.mjs";
import { counted } from "../errors.mjs";

export function warningsOf(ceremony, now) {
  const { opening, state } = ceremony;
  const isDue = now >= Date.parse(opening.draw_at);
  const warnings = [
    state === "open" && isDue &&
      `The time set for the draw, ${opening.draw_at}, has passed. Noting the commitment now proves nothing.`,
    state === "drawn" && !opening.sources.every(isDrand) && earlySeed(ceremony, isDue),
    laterOpenings(ceremony),
  ];
  return warnings.filter(Boolean);
}

/** Check 8 assumes that no seed came before `draw_at`. A draw that existed before then shows otherwise. */
function earlySeed({ opening: { draw_at: due }, trust, standing }, isDue) {
  const consequence = "So the seed was known earlier than the file says, and the rules may have been written to suit it.";
  if (!isDue) return `The draw is already made, but by this device's clock its time, ${due}, has not come. ${consequence}`;
  const overTheDraw = standing?.held ? standing.cosignaturesOver(standing.held.closing.index) : [];
  const wasSeen = trust.sets.some((set) => set.count(overTheDraw, due) > 0);
  return wasSeen && `By its own clock, a witness saw the finished draw before its time, ${due}. ${consequence}`;
}

function laterOpenings({ opening: { event }, standing }) {
  if (event === undefined || !standing?.held) return null;
  const isLater = (other) => other.opening.event === event && other.index > standing.held.index;
  const live = [...standing.log.ceremonies.values()].filter((other) => isLater(other) && other.closing?.type !== "cancel");
  if (live.length === 0) return null;
  const found = `The log holds ${counted(live.length, "later draw")} for the same event.`;
  return standing.held.closing?.type === "cancel"
    ? `${found} Check that too, with its own transcript.`
    : `${found} Only the first counts, so make sure that no later one is being acted on.`;
}

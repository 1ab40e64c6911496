// Check 10: no other ceremony in the signer's log could have taken this one's place.

import { counted } from "../errors.mjs";
import { fail, pass, unproven } from "./endings.mjs";

// 10
export function checkOnlyDraw({ opening, state, pins, trust, standing }, earlier) {
  if (!standing) {
    return unproven(
      "An organiser could open several ceremonies and publish only the one that pleases.",
      "To rule that out, supply the organiser's complete log too, as in: lottery verify FILE --log FILE",
    );
  }
  if (standing.fault) return fail(standing.fault);
  const { log, held } = standing;
  if (!held) return unproven("The log ends before this ceremony does. Supply a newer one.");

  const isWitnessed = (index, before) =>
    trust.sets.length > 0 &&
    trust.sets.every((set) => set.count(standing.cosignaturesOver(index), before) >= set.majority);
  const isCancelled = (rival) => rival.closing?.type === "cancel";
  const isCleared = (rival) =>
    isCancelled(rival) && [rival.opening, opening].every((due) => isWitnessed(rival.closing.index, due.draw_at));
  const rivals = [...log.ceremonies.values()].filter((other) => isRival(other, held, trust));

  const live = rivals.find((rival) => !isCancelled(rival));
  if (trust.event && live) return fail(`${described(live)} was opened for this event first, and is the one that counts.`);
  const uncleared = rivals.find((rival) => !isCleared(rival));
  if (uncleared) {
    return unproven(
      `${described(uncleared)} could have taken this one's place:`,
      isCancelled(uncleared)
        ? "no majority of trusted witnesses saw it cancelled before the seeds were due."
        : "it has the same event or table, and was not cancelled.",
    );
  }
  const alone = [
    `The log is sound, and in its ${counted(log.size, "entry", "entries")} no other ceremony could take this one's place.`,
    ...unread(log),
  ];
  if (trust.whole && trust.sets.length === 0) return pass(...alone);
  const tableMatched = pins.table !== null && earlier.inputs === "pass";
  if (!trust.event && !trust.whole && !tableMatched) {
    return unproven("Nothing that you supplied says which occasion this draw is for. Supply the notice or the commitment.");
  }
  if (trust.sets.length === 0) {
    return unproven("No witness vouches for this log, so the organiser could keep another. Supply the commitment.");
  }
  if (!isWitnessed(held.index, opening.draw_at)) {
    return unproven(
      `No majority of the witnesses cosigned the opening before ${opening.draw_at},`,
      "so the organiser could have kept one log for each outcome.",
    );
  }
  if (state !== "drawn") return unproven("There is no draw for the witnesses to have seen.");
  if (!isWitnessed(held.closing.index)) {
    return unproven("No majority of the witnesses has cosigned the draw yet. Supply a newer log once they have.");
  }
  return pass(...alone, "The witnesses saw the opening in time, and the draw.");
}

function isRival(other, held, trust) {
  if (other === held) return false;
  const { event, inputs } = held.opening;
  if (event !== undefined && other.opening.event === event && other.index < held.index) return true;
  return !trust.event && (other.opening.inputs === inputs || (held.table !== null && other.table === held.table));
}

function described({ commitment, opening }) {
  return `Ceremony ${commitment.slice(0, 12)} of ${opening.time}`;
}

function unread({ timestamps, unverifiedDraws }) {
  return [
    timestamps > 0 && `The log carries ${counted(timestamps, "timestamp")}, not read here beyond base64 and length.`,
    unverifiedDraws > 0 && `drand's signature could not be checked in ${counted(unverifiedDraws, "draw")} of the log.`,
  ];
}

// Check 2: the problem is the one committed to, and agrees with whatever the user brought.

import { counted, quote } from "../errors.mjs";
import { hashOf } from "../json.mjs";
import { fail, pass, unproven } from "./endings.mjs";

const BOUNDS = [
  { term: "minimum", of: (unit) => unit.min, none: 0, tighter: Math.max, looser: Math.min },
  { term: "maximum", of: (unit) => unit.max ?? Infinity, none: Infinity, tighter: Math.min, looser: Math.max },
];

// 2
export async function checkInputs({ transcript: { problem }, kind, opening, pins }) {
  if ((await hashOf(problem)) !== opening.inputs) {
    return fail(`The ${kind.input} or the rules in this file are not those that the opening fixed.`);
  }
  const difference = termDifference(opening, problem, pins) ?? tableDifference(problem.units, pins.table);
  if (difference) return fail(difference);
  const doubts = BOUNDS.map((bound) => boundDoubt(bound, problem.units, pins)).filter(Boolean);
  if (doubts.length > 0) return doubts.find(({ status }) => status === "fail") ?? doubts[0];
  return pass(
    `The ${kind.input} and the rules are those that the opening fixed.`,
    pins.table
      ? "The table agrees with yours."
      : `This does not show that the ${kind.input} is true. To compare it with an official one, run: ` +
        `lottery verify FILE --inputs ${kind.input.toUpperCase()}`,
  );
}

function termDifference({ event, title }, { seats, places, rule }, pins) {
  const spell = (value) => (typeof value === "string" ? quote(value) : (value ?? "none"));
  for (const [term, stated] of Object.entries({ event, title, seats, places, rule })) {
    if (pins[term] !== null && pins[term] !== stated) {
      return `You gave ${spell(pins[term])} as the ${term}, and the file has ${spell(stated)}.`;
    }
  }
  return null;
}

function tableDifference(units, table) {
  if (!table) return null;
  if (!units) return "You gave a table of populations, and this is a draw of places.";
  for (const { name, population } of units) {
    const own = table.get(name)?.population;
    if (own === undefined) return `${quote(name)} is not in your table.`;
    if (own !== population) return `${quote(name)} has ${population} in the file, and ${own} in your table.`;
  }
  if (table.size === units.length) return null;
  return `Your table has ${counted(table.size, "unit")}, and the file has ${units.length}.`;
}

/** Return how the units' bounds of one kind end the check, or null if they do not. */
function boundDoubt({ term, of, none, tighter, looser }, units, { table, [term]: given }) {
  if (!table && given === null) return null;
  if (!units) return fail(`You gave a ${term} of seats, and this is a draw of places.`);
  const loosest = units.reduce((bound, unit) => looser(bound, of(unit)), of(units[0]));
  const shared = units.every((unit) => of(unit) === loosest);
  const unsettled = unproven(
    `The ${term} differs from unit to unit, and you supplied no table that says so.`,
    "Such bounds can dictate the result.",
  );
  const differs = (unit, wanted) => {
    const spell = (bound) => (bound === Infinity ? "none" : bound);
    return fail(`The ${term} of ${quote(unit.name)} is ${spell(of(unit))}, and yours is ${spell(wanted)}.`);
  };
  const own = (unit) => of(table.get(unit.name));
  if (!table || units.every((unit) => own(unit) === none)) {
    const wrong = shared ? loosest !== given : tighter(loosest, given) !== loosest;
    if (given !== null && wrong) return differs(units.find((unit) => of(unit) === loosest), given);
    return shared ? null : unsettled;
  }
  // If any one bound laid over the table gives the file's, the loosest of the file's does.
  const wanted = (unit) => tighter(own(unit), given ?? loosest);
  const odd = units.find((unit) => of(unit) !== wanted(unit));
  return odd ? differs(odd, wanted(odd)) : null;
}

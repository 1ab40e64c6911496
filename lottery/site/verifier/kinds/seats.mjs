// A draw of seats (protocol sections 2 and 5).

import { draw, resultOf } from "../draw.mjs";
import { FormatError, UsageError, counted, quote } from "../errors.mjs";
import { expectedSeats, spellFraction } from "../expected.mjs";
import { hashOf } from "../json.mjs";
import { decimal, integer, list, name, object, oneOf, orNull, requireAscending, string } from "../shapes.mjs";

export const RULES = ["quota", "proportional", "remainders"];

const PROBLEM = object({
  seats: integer(1, 10 ** 12),
  rule: oneOf(...RULES),
  rounding: oneOf("systematic"),
  units: list(object({ name, population: decimal, min: integer(), max: orNull(integer()) }), 1, 2_000_000),
});

export const SEATS = {
  name: "seats",
  input: "table",
  formats: ["lottery/1", "lottery/2"],
  terms: { seats: "the number of seats", rule: "the rule" },
  requireResult: object({ offset: string, allocation: list(object({ name: string, seats: integer() })) }),

  requireProblem(problem, where) {
    PROBLEM(problem, where);
    requireAscending(problem.units.map((unit) => unit.name), "unit");
    if (problem.units.every((unit) => unit.population === "0")) throw new FormatError("the total population is 0");
  },

  /** Return the function that draws the problem, or throw if it is infeasible. */
  prepare(problem) {
    const expected = expectedSeats(problem);
    return (commitment, seeds, onProgress) => draw(commitment, seeds, problem.units, expected, onProgress);
  },

  /** Equal for two problems with the same names and populations. */
  tableHash: ({ units }) => hashOf(units.map((unit) => [unit.name, unit.population])),

  assumptions: ({ units }, { table }) => [
    !table && "The table is right: it was not compared with any other.",
    !table &&
      units.some(({ min, max }) => min !== units[0].min || max !== units[0].max) &&
      "The bounds are right. They differ from unit to unit, and such bounds can dictate the result.",
  ],

  resultOf,

  firstDifference(replayed, published) {
    if (replayed.offset !== published.offset) return `the offset is ${replayed.offset}, not ${quote(published.offset)}`;
    if (replayed.allocation.length !== published.allocation.length) {
      return `it has ${counted(replayed.allocation.length, "unit")}, not ${published.allocation.length}`;
    }
    for (const [i, { name, seats }] of replayed.allocation.entries()) {
      const claim = published.allocation[i];
      if (name !== claim.name) return `unit ${i + 1} of the shuffle is ${quote(name)}, not ${quote(claim.name)}`;
      if (seats !== claim.seats) return `${quote(name)} gets ${counted(seats, "seat")}, not ${claim.seats}`;
    }
    return null;
  },

  outcomeOf(drawn, problem, withdrawn) {
    if (withdrawn) throw new UsageError("Withdrawals are for a draw of places, and this is a draw of seats.");
    // Object.fromEntries defines its keys; plain assignment would lose a unit called __proto__.
    const byName = (valueOf) => Object.fromEntries(drawn.rows.map((row) => [row.unit.name, valueOf(row)]));
    return {
      K: drawn.key,
      tickets: byName((row) => row.ticket),
      expected: byName((row) => spellFraction(row.expected, drawn.denominator)),
      ...resultOf(drawn),
    };
  },
};

// Expected seats (protocol section 2), in BigInt alone.
//
// Each unit's line is `base + t * slope`, held between `low` and `high`. A factor common to all slopes only
// rescales t, so they are kept whole.

import { FormatError, quote } from "./errors.mjs";
import { scaled } from "./shapes.mjs";

/** Return each unit's expected seats as a numerator over D, their least common denominator. */
export function expectedSeats(problem) {
  const seats = BigInt(problem.seats);
  const populations = problem.units.map((unit) => scaled(unit.population));
  const total = sum(populations);
  const lines = problem.units.map((unit, i) => lineOf(problem.rule, unit, seats * populations[i], total));
  const t = solve(lines, seats);
  const numerators = lines.map((line) => heightAt(line, t));
  const common = numerators.reduce(gcd, t.denominator);
  return { numerators: numerators.map((n) => n / common), denominator: t.denominator / common };
}

/** Spell a fraction in lowest terms: "7" or "15/16". */
export function spellFraction(numerator, denominator) {
  const common = gcd(denominator, numerator);
  return common === denominator ? `${numerator / common}` : `${numerator / common}/${denominator / common}`;
}

export function ceilDivide(numerator, denominator) {
  return (numerator + denominator - 1n) / denominator;
}

/** The unit's quota is `share / total`. A `high` of null means no limit. */
function lineOf(rule, unit, share, total) {
  const floor = share / total;
  let low = BigInt(unit.min);
  let high = unit.max === null ? null : BigInt(unit.max);
  if (rule !== "proportional") {
    const ceiling = ceilDivide(share, total);
    if (low < floor) low = floor;
    if (high === null || high > ceiling) high = ceiling;
  }
  if (high !== null && low > high) {
    throw infeasible(`${quote(unit.name)} must get at least ${low} and at most ${high} seats`);
  }
  if (rule === "remainders") return { base: floor, slope: share % total, low, high };
  return { base: 0n, slope: share, low, high };
}

/** Raise t from 0, corner by corner, until the lines add up to `seats`. */
function solve(lines, seats) {
  // No base is above its low, so every line starts at its low.
  let constant = sum(lines.map((line) => line.low));
  let slope = 0n;
  if (constant > seats) throw infeasible(`the lower bounds need ${constant} seats, and there are ${seats}`);
  if (constant === seats) return { numerator: 0n, denominator: 1n };
  for (const corner of cornersOf(lines)) {
    if (slope * corner.numerator >= (seats - constant) * corner.denominator) break;
    const sign = corner.startsRising ? 1n : -1n;
    constant -= sign * corner.numerator;
    slope += sign * corner.denominator;
  }
  if (slope === 0n) throw infeasible(`the units can take only ${constant} of the ${seats} seats`);
  return { numerator: seats - constant, denominator: slope };
}

/** The values of t at which a line leaves its low or reaches its high, in ascending order. */
function cornersOf(lines) {
  const corners = [];
  for (const { base, slope, low, high } of lines) {
    if (slope === 0n || low === high) continue;
    corners.push({ numerator: low - base, denominator: slope, startsRising: true });
    if (high !== null) corners.push({ numerator: high - base, denominator: slope, startsRising: false });
  }
  return corners.sort((a, b) => signOf(a.numerator * b.denominator - b.numerator * a.denominator));
}

/** The clamped line's value at t, as a numerator over t's denominator. */
function heightAt({ base, slope, low, high }, { numerator, denominator }) {
  const height = base * denominator + slope * numerator;
  if (height < low * denominator) return low * denominator;
  return high !== null && height > high * denominator ? high * denominator : height;
}

export function signOf(value) {
  return Number(value > 0n) - Number(value < 0n);
}

function gcd(a, b) {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

function sum(values) {
  return values.reduce((total, value) => total + value, 0n);
}

function infeasible(reason) {
  return new FormatError(`the problem is infeasible: ${reason}`);
}

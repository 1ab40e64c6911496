// A draw laid out for reading: the table's rows and the picture's stretches, one page at a time.
// Floats here only place things on the screen. The seats were settled in draw.mjs.

import { spellFraction } from "../expected.mjs";

const THINNEST_STRETCH = 0.01;

export class Layout {
  constructor({ rows, offset, denominator }, units) {
    this.denominator = denominator;
    this.offset = offset;
    // The integers in [U + S, U + S') are the points n - U in [S, S').
    this.firstTooth = (denominator - offset) % denominator;
    let start = 0n;
    this.stretches = rows.map(({ unit, expected, seats }, index) => {
      const end = start + (expected % denominator);
      const hit = BigInt(seats) > expected / denominator;
      const stretch = { unit, expected, seats, place: index + 1, start, end, hit };
      start = end;
      return stretch;
    });
    this.drawnSeats = Number(start / denominator);
    const stretchOf = new Map(this.stretches.map((stretch) => [stretch.unit, stretch]));
    this.byName = units.map((unit) => stretchOf.get(unit));
  }

  overview() {
    return {
      offset: `${this.offset}/${this.denominator}`,
      shift: this.approximate(this.offset),
      tooth: this.ratio(this.firstTooth),
      drawnSeats: this.drawnSeats,
    };
  }

  /** The units whose names hold `query`, whatever its case or accents, in name order. */
  table({ query, first, size }) {
    const wanted = fold(query.trim());
    const matches = (row) => (row.folded ??= fold(row.unit.name)).includes(wanted);
    const found = wanted ? this.byName.filter(matches) : this.byName;
    const rows = found.slice(first, first + size).map(({ unit, expected, seats, place, hit }) => ({
      name: unit.name,
      population: unit.population,
      expected: this.approximate(expected),
      exact: spellFraction(expected, this.denominator),
      luck: expected % this.denominator === 0n ? "exact" : hit ? "up" : "down",
      place,
      seats,
    }));
    return { total: found.length, rows };
  }

  /** The line, cut into cells one seat long. Each cell holds exactly one tooth of the comb. */
  cells({ first, size }) {
    const length = Math.min(size, this.drawnSeats - first);
    return Array.from({ length }, (_, i) => this.cell(first + i));
  }

  cell(index) {
    const left = BigInt(index) * this.denominator;
    const right = left + this.denominator;
    const tooth = left + this.firstTooth;
    const pieces = [];
    let winner;
    for (let i = this.firstEndingAfter(left); this.stretches[i]?.start < right; i++) {
      const { unit, start, end, hit } = this.stretches[i];
      if (start === end) continue;
      if (start <= tooth && tooth < end) winner = { name: unit.name, chance: this.chance(end - start) };
      const from = start < left ? 0 : this.ratio(start - left);
      const to = end > right ? 1 : this.ratio(end - left);
      // A stretch that spans two cells is labelled once, in the cell that holds its middle.
      const labelled = 2n * left <= start + end && start + end < 2n * right;
      addPiece(pieces, { name: unit.name, units: 1, from, to, hit, labelled, begins: start >= left });
    }
    return { number: index + 1, pieces, winner };
  }

  firstEndingAfter(point) {
    let [low, high] = [0, this.stretches.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.stretches[middle].end > point) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  chance(length) {
    return 1000n * length < this.denominator ? "under 0.1%" : `${this.approximate(100n * length, 1)}%`;
  }

  ratio(numerator) {
    return Number(numerator) / Number(this.denominator);
  }

  /** Round to a few places, but never onto a whole number: that would hide a chance of a seat. */
  approximate(numerator, places = 3) {
    const whole = numerator / this.denominator;
    const rest = numerator % this.denominator;
    if (rest === 0n) return `${whole}`;
    const steps = 10 ** places;
    const digits = Math.min(Math.max(Math.round(this.ratio(rest) * steps), 1), steps - 1);
    return `${whole}.${String(digits).padStart(places, "0")}`;
  }
}

/** Neighbours too thin to see share one piece, so that a cell stays small however many units there are. */
function addPiece(pieces, piece) {
  const last = pieces.at(-1);
  const isThin = ({ from, to, hit }) => !hit && to - from < THINNEST_STRETCH;
  if (last && isThin(last) && isThin(piece)) Object.assign(last, { to: piece.to, units: last.units + 1 });
  else pieces.push(piece);
}

function fold(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

// The picture's line: each unit's fraction of a seat as a stretch, and where the comb's teeth fall.
// Floats here only place things on the screen. The seats were settled in draw.mjs.

const THINNEST_STRETCH = 0.01;

export class Line {
  constructor({ rows, offset, denominator }) {
    this.denominator = denominator;
    this.offset = offset;
    // The integers in [U + S, U + S') are the points n - U in [S, S').
    this.firstTooth = (denominator - offset) % denominator;
    let start = 0n;
    this.stretches = rows.map(({ unit, expected, seats }) => {
      const end = start + (expected % denominator);
      const hit = BigInt(seats) > expected / denominator;
      const stretch = { unit, expected, seats, start, end, hit };
      start = end;
      return stretch;
    });
    this.drawnSeats = Number(start / denominator);
  }

  overview() {
    return {
      offset: `${this.offset}/${this.denominator}`,
      // Stretches end only between the D steps of a seat, so the middle of the tooth's step is inside the one it hits.
      tooth: this.ratio(2n * this.firstTooth + 1n) / 2,
      drawnSeats: this.drawnSeats,
    };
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
      const struck = start <= tooth && tooth < end;
      if (struck) winner = { name: unit.name, chance: this.chance(end - start) };
      const from = start < left ? 0 : this.ratio(start - left);
      const to = end > right ? 1 : this.ratio(end - left);
      addPiece(pieces, { name: unit.name, units: 1, from, to, hit, struck, begins: start >= left });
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

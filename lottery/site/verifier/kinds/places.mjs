// Who gets a place: step 5 of a ranking, and withdrawals (protocol section 5).

import { UsageError, quote } from "../errors.mjs";

/** The places of entrants who stand in their drawn order. An entrant is known by their position in it. */
export class Places {
  #order;
  #free;
  #queues;
  #room;
  #caps;
  #withdrawn = new Set();

  constructor({ places, columns, reserves, caps }, order) {
    this.stages = order.map(() => null);
    this.#order = order;
    this.#free = places;
    this.#queues = queuesOf(columns, reserves, order);
    this.#room = [...reserves.map((reserve) => reserve.places), Infinity];
    this.#caps = columns.map((column) => ({
      most: new Map(caps.filter((cap) => cap.column === column).map((cap) => [cap.value, cap.most])),
      taken: new Map(),
    }));
  }

  /** Run the stages, and return the positions that gain a place. */
  fill() {
    const gained = [];
    // Whoever is passed over stays so until a place is freed, so stages that share a queue walk it once between them.
    const reached = new Map();
    for (const [stage, queue] of this.#queues.entries()) {
      let next = reached.get(queue) ?? 0;
      while (next < queue.length && this.#room[stage] > 0 && this.#free > 0) {
        const position = queue[next++];
        if (this.stages[position] !== null || this.#withdrawn.has(position) || this.#breaksACap(position)) continue;
        this.stages[position] = stage;
        this.#count(position, 1);
        gained.push(position);
      }
      reached.set(queue, next);
    }
    return gained;
  }

  /** Remove an entrant for good, and return the positions that gain a place. */
  withdraw(position) {
    this.#withdrawn.add(position);
    if (this.stages[position] === null) return [];
    this.#count(position, -1);
    this.stages[position] = null;
    return this.fill();
  }

  #breaksACap(position) {
    return this.#order[position].values.some((value, column) => {
      const { most, taken } = this.#caps[column];
      const limit = Math.min(most.get(value) ?? Infinity, most.get(null) ?? Infinity);
      return value !== null && (taken.get(value) ?? 0) >= limit;
    });
  }

  #count(position, change) {
    this.#free -= change;
    this.#room[this.stages[position]] -= change;
    for (const [column, value] of this.#order[position].values.entries()) {
      const { taken } = this.#caps[column];
      taken.set(value, (taken.get(value) ?? 0) + change);
    }
  }
}

/** Return who is offered a place at each withdrawal, and the stage of everyone who holds one in the end. */
export function afterWithdrawals(problem, order, names) {
  const places = new Places(problem, order);
  places.fill();
  const remaining = new Map(order.map((entrant, position) => [entrant.name, position]));
  const offers = names.map((withdrawn) => {
    const position = remaining.get(withdrawn);
    if (!remaining.delete(withdrawn)) throw new UsageError(`${quote(withdrawn)} is no entrant, or withdraws twice.`);
    return { withdrawn, offered: places.withdraw(position).map((gainer) => order[gainer].name) };
  });
  const stages = order.map((entrant, position) => [entrant.name, places.stages[position]]);
  return { offers, placed: Object.fromEntries(stages.filter(([, stage]) => stage !== null)) };
}

/** For each stage, the positions that it admits. Stages that admit the same entrants share one array. */
function queuesOf(columns, reserves, order) {
  const everyone = [...order.keys()];
  const byValue = columns.map(() => new Map());
  const queues = reserves.map(({ column, value }) => {
    if (column === null) return everyone;
    const known = byValue[columns.indexOf(column)];
    if (!known.has(value)) known.set(value, []);
    return known.get(value);
  });
  order.forEach(({ values }, position) => values.forEach((value, i) => byValue[i].get(value)?.push(position)));
  return [...queues, everyone];
}

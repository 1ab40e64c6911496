// The draw of seats: the five steps of protocol section 5.

import { bigEndian, fromHex, toHex } from "./bytes.mjs";
import { hmacWith } from "./crypto.mjs";
import { ceilDivide } from "./expected.mjs";
import { canonical } from "./json.mjs";

const BLOCK_VALUES = 2n ** 256n;
const TICKETS_AT_ONCE = 1000;

/** Steps 1 and 2: return K in hex, and the function that takes a label to its block. */
export async function streamOf(commitment, seeds) {
  const key = await (await hmacWith(fromHex(commitment)))(canonical(seeds));
  return { key: toHex(key), block: await hmacWith(key) };
}

/** Return K, k, D and the rows `{unit, expected, ticket, seats}` in ticket order; `expected` is over D. */
export async function draw(commitment, seeds, units, { numerators, denominator }, onProgress) {
  const { key, block } = await streamOf(commitment, seeds);
  const tickets = await drawTickets(block, units, onProgress);
  const rows = units.map((unit, i) => ({ unit, expected: numerators[i], ticket: tickets[i], seats: 0 }));
  // The sort is stable and the units come in name order, which settles ties.
  rows.sort(byTicket);
  const offset = await drawOffset(block, denominator);
  giveSeats(rows, offset, denominator);
  return { key, offset, denominator, rows };
}

export function byTicket(a, b) {
  return Number(a.ticket > b.ticket) - Number(a.ticket < b.ticket);
}

export function resultOf({ offset, denominator, rows }) {
  return {
    offset: `${offset}/${denominator}`,
    allocation: rows.map(({ unit, seats }) => ({ name: unit.name, seats })),
  };
}

async function drawTickets(block, units, onProgress) {
  const tickets = [];
  while (tickets.length < units.length) {
    const batch = units.slice(tickets.length, tickets.length + TICKETS_AT_ONCE);
    const blocks = await Promise.all(batch.map((unit) => block(`ticket:${unit.name}`)));
    tickets.push(...blocks.map(toHex));
    onProgress?.({ step: "tickets", done: tickets.length, total: units.length });
  }
  return tickets;
}

export async function drawOffset(block, denominator) {
  // Blocks past the last whole multiple would favour small k.
  const limit = BLOCK_VALUES - (BLOCK_VALUES % denominator);
  for (let j = 0; ; j++) {
    const x = bigEndian(await block(`offset:${j}`));
    if (x < limit) return x % denominator;
  }
}

function giveSeats(rows, offset, denominator) {
  let start = offset;
  for (const row of rows) {
    const end = start + row.expected;
    row.seats = Number(ceilDivide(end, denominator) - ceilDivide(start, denominator));
    start = end;
  }
}

// A ranking: its problem, its tickets and its order (protocol sections 2 and 5).

import { toHex } from "../bytes.mjs";
import { byTicket, streamOf } from "../draw.mjs";
import { FormatError, counted, quote } from "../errors.mjs";
import { hashOf } from "../json.mjs";
import { integer, isHex, list, name, object, oneOf, orNull, requireAscending, string } from "../shapes.mjs";
import { Places, afterWithdrawals } from "./places.mjs";

const MOST = 2_000_000;
const MOST_TICKETS = 20_000_000;
const TICKETS_AT_ONCE = 1000;

const ENTRANT = object({ name, tier: integer(1, 1000), tickets: integer(1, 10_000), values: list(orNull(name)) });

const PROBLEM = object({
  kind: oneOf("ranking"),
  places: integer(1, MOST),
  names: oneOf("plain", "coded"),
  columns: list(name, 0, 16),
  reserves: list(object({ column: orNull(name), value: orNull(name), places: integer(1) }), 0, 1000),
  caps: list(object({ column: name, value: orNull(name), most: integer(1, MOST) }), 0, 1000),
  entrants: list(ENTRANT, 1, MOST),
});

export const RANKING = {
  name: "ranking",
  input: "list",
  formats: ["lottery/2"],
  terms: { places: "the number of places" },
  requireResult: object({ ranking: list(object({ name: string, stage: orNull(integer()) })) }),

  requireProblem(problem, where) {
    PROBLEM(problem, where);
    requireAscending(problem.columns, "column");
    requireEntrants(problem);
    requireRules(problem);
  },

  /** Return the function that draws the problem: it gives K, and the rows `{entrant, ticket, stage}` in order. */
  prepare: (problem) => async (commitment, seeds, onProgress) => {
    const { key, block } = await streamOf(commitment, seeds);
    const rows = await withLowestTickets(block, problem.entrants, onProgress);
    // The sort is stable and the entrants come in name order, which settles ties.
    rows.sort((a, b) => a.entrant.tier - b.entrant.tier || byTicket(a, b));
    const places = new Places(problem, rows.map((row) => row.entrant));
    for (const position of places.fill()) rows[position].stage = places.stages[position];
    return { key, rows };
  },

  tableHash: () => null,

  assumptions: ({ names, reserves, caps }) => [
    "The list is right, with each entrant's tier and tickets: it was not compared with any other.",
    reserves.length + caps.length > 0 && "The reserves and caps are right, and so is who falls under each.",
    names === "coded" &&
      "The private list holds no invented or repeated person. Only an auditor who opens every row can see that.",
  ],

  resultOf: ({ rows }) => ({ ranking: rows.map(({ entrant, stage }) => ({ name: entrant.name, stage })) }),

  firstDifference({ ranking: replayed }, { ranking: published }) {
    if (replayed.length !== published.length) {
      return `it has ${counted(replayed.length, "entrant")}, not ${published.length}`;
    }
    const gets = (stage) => (stage === null ? "no place" : `a place in stage ${stage}`);
    for (const [i, { name, stage }] of replayed.entries()) {
      const claim = published[i];
      if (name !== claim.name) return `rank ${i + 1} goes to ${quote(name)}, not ${quote(claim.name)}`;
      if (stage !== claim.stage) return `${quote(name)} gets ${gets(stage)}, and the file says ${gets(claim.stage)}`;
    }
    return null;
  },

  outcomeOf(drawn, problem, withdrawn) {
    return {
      K: drawn.key,
      tickets: Object.fromEntries(drawn.rows.map(({ entrant, ticket }) => [entrant.name, ticket])),
      ...RANKING.resultOf(drawn),
      ...(withdrawn && afterWithdrawals(problem, drawn.rows.map((row) => row.entrant), withdrawn)),
    };
  },
};

/** The name under which a private list holds an entrant. */
export function codedName(event, ownName, salt) {
  return hashOf({ event, name: ownName, salt });
}

function requireEntrants({ entrants, columns, names }) {
  requireAscending(entrants.map((entrant) => entrant.name), "entrant");
  for (const { name, values } of entrants) {
    if (values.length !== columns.length) throw new FormatError(`${quote(name)} must have one value for each column`);
    if (names === "coded" && !isHex(name, 64)) throw new FormatError(`${quote(name)} is not a coded name`);
  }
  if (totalOf(entrants, "tickets") > MOST_TICKETS) throw new FormatError("there are over 20,000,000 tickets");
}

function requireRules({ places, columns, reserves, caps }) {
  if (reserves.some(({ column, value }) => (column === null) !== (value === null))) {
    throw new FormatError("a reserve must have both a column and a value, or neither");
  }
  for (const { column } of [...reserves, ...caps]) {
    if (column !== null && !columns.includes(column)) throw new FormatError(`there is no column ${quote(column)}`);
  }
  if (totalOf(reserves, "places") > places) throw new FormatError("the reserves hold more places than there are");
  if (new Set(caps.map(({ column, value }) => JSON.stringify([column, value]))).size < caps.length) {
    throw new FormatError("two caps have the same column and value");
  }
}

async function withLowestTickets(block, entrants, onProgress) {
  const rows = entrants.map((entrant) => ({ entrant, ticket: null, stage: null }));
  const total = totalOf(entrants, "tickets");
  const drawOne = async (row, j) => {
    const ticket = toHex(await block(`ticket:${j}:${row.entrant.name}`));
    if (row.ticket === null || ticket < row.ticket) row.ticket = ticket;
  };
  const batch = [];
  let done = 0;
  for (const row of rows) {
    for (let j = 1; j <= row.entrant.tickets; j++) {
      batch.push(drawOne(row, j));
      if (++done % TICKETS_AT_ONCE !== 0 && done < total) continue;
      await Promise.all(batch.splice(0));
      onProgress?.({ step: "tickets", done, total });
    }
  }
  return rows;
}

function totalOf(items, key) {
  return items.reduce((total, item) => total + item[key], 0);
}

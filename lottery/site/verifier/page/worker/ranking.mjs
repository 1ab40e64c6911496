// A ranking's list, and its draw if there is one, as the page asks for them.

import { codedName } from "../../kinds/ranking.mjs";
import { matching, pageOf, tally } from "./search.mjs";
import { tidyText } from "../../unicode.mjs";

export class RankingView {
  constructor(problem, drawn, { event }) {
    this.problem = problem;
    this.event = event;
    let waiting = 0;
    this.rows = drawn
      ? drawn.rows.map(({ entrant, stage }, i) => ({
          name: entrant.name,
          entrant,
          standing: { rank: i + 1, stage, waiting: stage === null ? ++waiting : null },
        }))
      : problem.entrants.map((entrant) => ({ name: entrant.name, entrant }));
  }

  terms() {
    const { entrants, ...rules } = this.problem;
    const counts = (key) => [...tally(entrants.map((entrant) => entrant[key]))].sort(([a], [b]) => a - b);
    return { ...rules, entrants: entrants.length, tiers: counts("tier"), tickets: counts("tickets") };
  }

  overview() {
    const given = tally(this.rows.map(({ standing }) => standing.stage));
    const waiting = given.get(null) ?? 0;
    return { given, waiting, placed: this.rows.length - waiting };
  }

  table(request) {
    return pageOf(matching(this.rows, request.query), request, described);
  }

  /** The entry of a private list that a name and its salt open, or null. */
  async open({ name, salt }) {
    const codes = await Promise.all(readings(tidyText(name)).map((one) => codedName(this.event, one, salt)));
    const row = codes.map((code) => this.rows.find((other) => other.name === code)).find(Boolean);
    return row ? described(row) : null;
  }
}

/** A phone curls apostrophes as they are typed, and a spreadsheet may put one before a name. */
function readings(name) {
  return [...new Set([name, name.replace(/[\u2018\u2019]/g, "'"), name.replaceAll("'", "\u2019"), name.replace(/^'/, "")])];
}

function described({ entrant, standing }) {
  return { ...entrant, ...standing };
}

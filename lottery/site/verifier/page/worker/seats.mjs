// A problem of seats, and its draw if there is one, as the page asks for them.

import { spellFraction } from "../../expected.mjs";
import { Line } from "./line.mjs";
import { matching, pageOf, tally } from "./search.mjs";

const boundsOf = ({ min, max }) => `${min} ${max}`;

export class SeatsView {
  constructor(problem, drawn) {
    this.problem = problem;
    this.line = drawn && new Line(drawn);
    const stretchOf = new Map(this.line?.stretches.map((stretch) => [stretch.unit, stretch]));
    this.rows = problem.units.map((unit) => ({ name: unit.name, unit, stretch: stretchOf.get(unit) }));
    // Set apart, one odd bound cannot hide among thousands of rows.
    const [commonest] = [...tally(problem.units.map(boundsOf))].reduce((a, b) => (b[1] > a[1] ? b : a));
    this.usual = problem.units.find((unit) => boundsOf(unit) === commonest);
    this.unusual = problem.units.filter((unit) => boundsOf(unit) !== commonest);
  }

  terms() {
    const { seats, rule, units } = this.problem;
    const { min, max } = this.usual;
    return { seats, rule, units: units.length, usual: { min, max }, unusual: this.unusual.length };
  }

  overview() {
    return this.line.overview();
  }

  table(request) {
    const describe = ({ unit, stretch }) => ({ ...unit, ...(stretch && this.#outcome(stretch)) });
    return pageOf(matching(this.rows, request.query), request, describe);
  }

  bounds(request) {
    return pageOf(this.unusual, request, (unit) => unit);
  }

  cells(request) {
    return this.line.cells(request);
  }

  #outcome({ seats, expected }) {
    const { denominator } = this.line;
    return {
      seats,
      expected: this.line.approximate(expected),
      exact: spellFraction(expected, denominator),
    };
  }
}

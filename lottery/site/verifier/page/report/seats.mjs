// A draw of seats: who got what, the terms with every bound, and the picture.

import { factList, html, panel, paragraph } from "../dom.mjs";
import { counted } from "../../errors.mjs";
import { grouped, pagedTable, searchField } from "./paging.mjs";
import { picturePanel } from "./picture.mjs";
import { unsignedWarning } from "./verdict.mjs";

const RULES = {
  quota: "quota: each unit gets its exact share, rounded up or down",
  proportional: "proportional: shares are in proportion, within each unit's bounds",
  remainders: "remainders: each unit keeps its whole seats, and the rest go by the fractions left",
};

const SEATS = { heading: "Seats", of: ({ seats }) => html("strong", {}, grouped(seats)) };
const EXPECTED = {
  heading: "Expected seats",
  of: ({ expected, exact }) => html("span", { title: `Exactly ${exact}` }, grouped(expected)),
};
const POPULATION = { heading: "Population", of: ({ population }) => grouped(population) };
const MINIMUM = { heading: "Minimum", of: ({ min }) => (min === 0 ? "none" : grouped(min)) };
const MAXIMUM = { heading: "Maximum", of: ({ max }) => (max === null ? "none" : grouped(max)) };

export function seatsPanels(report, job) {
  return [termsPanel(report, job), allocationPanel(report, job), report.overview && picturePanel(report, job)];
}

function termsPanel({ facts: { seats, units, rule, usual, unusual } }, job) {
  const whom = unusual > 0 ? `, but for ${counted(unusual, "unit")} below` : "";
  const bound = (column) => {
    const value = column.of(usual);
    return [column.heading, value === "none" ? `none${whom}` : `${value} for each unit${whom}`];
  };
  const exceptions = () => {
    const ask = (page) => job.ask("bounds", page);
    const columns = [MINIMUM, MAXIMUM];
    return [
      html("h3", {}, "Units with other bounds"),
      paragraph("A unit's own bound can dictate its result. Compare each of these with the official rules."),
      pagedTable({ label: "Units with other bounds", noun: "units", nameHeading: "Unit", columns, ask }).element,
    ];
  };
  const rows = [["Seats", `${counted(seats, "seat")} among ${counted(units, "unit")}`], ["Rule", RULES[rule]]];
  return panel("terms", "The rules", factList([...rows, bound(MINIMUM), bound(MAXIMUM)]), unusual > 0 && exceptions());
}

function allocationPanel({ state, overview }, job) {
  const search = searchField("search", "Find a unit");
  const table = pagedTable({
    label: "Each unit",
    noun: "units",
    nameHeading: "Unit",
    columns: overview ? [SEATS, EXPECTED, POPULATION] : [POPULATION],
    ask: (page) => job.ask("table", { ...page, query: search.input.value }),
  });
  search.input.addEventListener("input", table.refresh);
  if (!overview) return panel("listed", "The table", search.element, table.element);
  return panel(
    "allocation",
    state === "drawn" ? "The seats" : "The seats that your seeds would give",
    state !== "drawn" && unsignedWarning(),
    paragraph("Expected seats are a unit's average over all possible draws. The lottery only rounds them."),
    search.element,
    table.element,
  );
}

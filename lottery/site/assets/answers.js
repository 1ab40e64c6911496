// Puts a row in words. Everything is added as text, never as markup.

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat(Infinity).filter(Boolean));
  return made;
}

const isolated = (text) => element("bdi", {}, text);
const paragraph = (...children) => element("p", {}, children);
const grouped = (number) => String(number).replace(/^\d+/, (whole) => BigInt(whole).toLocaleString("en"));
const counted = (number, word) => `${grouped(number)} ${word}${number === 1 ? "" : "s"}`;

function seatsAnswer({ population, quota, expected, lower, chance, seats, minimum, maximum }) {
  const limits = [minimum && `at least ${grouped(minimum)}`, maximum !== null && `at most ${grouped(maximum)}`];
  const allowed = limits.filter(Boolean).join(" and ");
  const share = [
    `Its population of ${grouped(population)} gives it an exact share of ${grouped(quota)} seats. `,
    quota !== expected && `The limits on seats make that ${grouped(expected)}. `,
    allowed && `It must have ${allowed}.`,
  ];
  const odds = `sure of ${counted(lower, "seat")}, with ${chance ? `a chance of ${chance}` : "no chance"} of one more`;
  if (facts.state === "open") return { headline: `Not drawn yet. It is ${odds}.`, details: [share] };
  if (facts.state === "cancelled") return { headline: "No seats: this draw was cancelled.", details: [share] };
  const luck = chance ? `It was ${odds}, and ${seats > lower ? "got" : "did not get"} it.` : "None was left to chance.";
  return { headline: counted(seats, "seat"), details: [luck, share] };
}

function placesAnswer(row) {
  const entry = entryText(row);
  if (facts.state === "cancelled") return { headline: "On the list, but this draw was cancelled.", details: [entry] };
  if (facts.state === "open") {
    const advice = entry && "If that is wrong, tell the organiser before the draw.";
    return { headline: "On the list. The draw has not been made yet.", details: [entry, advice] };
  }
  const rank = `On the list of entrants, with rank ${grouped(row.rank)} of ${grouped(facts.size)} in the order that was drawn. `;
  if (row.waiting === null) {
    const [column, value] = facts.reserves[row.stage] ?? [null];
    const reserve = column !== null && ["The place was one of those reserved for ", valueText(column, value), "."];
    return { headline: "Got a place.", tone: "pass", details: [[rank, reserve], entry] };
  }
  const capped = row.capped && "Passed over, because a cap on places for a group was already reached. ";
  const rules = facts.reserves.length || facts.hasCaps ? " who qualifies for it" : "";
  return {
    headline: `Number ${grouped(row.waiting)} of ${grouped(facts.waiting)} on the waiting list.`,
    tone: "unproven",
    details: [[rank, capped, `A place that is given up goes to the first on the waiting list${rules}.`], entry],
  };
}

function valueText(column, value) {
  return [isolated(column), facts.numbered.includes(column) ? " number " : " ", isolated(value)];
}

function entryText({ tier, tickets, values }) {
  const parts = [
    facts.hasTiers && `tier ${tier} (lower numbers go first)`,
    facts.hasTickets && counted(tickets, "ticket"),
    ...facts.columns.map((column, i) => values[i] !== null && valueText(column, values[i])),
  ].filter(Boolean);
  return parts.length > 0 && ["Entered with ", parts.map((part, i) => [i > 0 && ", ", part]), "."];
}

function answerCard(row) {
  const { headline, tone = "", details } = (facts.kind === "seats" ? seatsAnswer : placesAnswer)(row);
  const page = facts.pageStem ? `${facts.pageStem}-${Math.floor(row.position / facts.rowsOnAPage) + 1}.html` : "";
  // A private entry gets no link, since asking for its page would tell the server roughly which it is.
  const where = row.code
    ? ["The list shows this entry by its code, which starts ", element("code", {}, row.code.slice(0, 16)), "."]
    : element("a", { href: `${page}#row-${row.position}` }, "See it in the whole list");
  return element(
    "div",
    { className: `notice ${facts.superseded ? "fail" : tone}` },
    element("h3", {}, isolated(row.name)),
    facts.superseded && element("p", { className: "headline" }, "This draw does not count, as its event has an earlier one."),
    element("p", { className: facts.superseded ? "" : "headline" }, headline),
    details.filter(Boolean).map((detail) => paragraph(detail)),
    element("p", { className: "muted" }, where),
  );
}

// The box that finds one's own unit or entry. Without scripts it stays hidden, and the tables are whole.

const form = document.querySelector("#find form");
const [nameBox, saltBox, answer] = ["#name", "#salt", "#answer"].map((id) => document.querySelector(id));
let latest = 0;

const warning = (...children) => element("div", { className: "notice unproven" }, children);

/** Show what `search` returns, unless a later search has begun. It is given a way to report progress. */
async function show(search) {
  const mine = ++latest;
  const say = (...nodes) => mine === latest && (answer.replaceChildren(...nodes.flat().filter(Boolean)), true);
  const slow = setTimeout(() => say(paragraph("Loading the list\u2026")), 300);
  try {
    say(await search((text) => (clearTimeout(slow), say(paragraph(text)))));
  } catch (error) {
    say(warning(paragraph(error instanceof Trouble ? error.message : "This browser could not search the list.")));
  }
  clearTimeout(slow);
}

async function byName(progress, everywhere = facts.parts.length === 1) {
  const text = fold(nameBox.value);
  if (!text) return [];
  const onPart = (number) => facts.parts.length === 1 || progress(`Searching part ${number + 1} of ${facts.parts.length}\u2026`);
  const { rows, more } = await (everywhere ? findInside(text, onPart) : findStart(text));
  const wider = !everywhere && [
    element("p", { className: "muted" }, `To look inside every name, your browser must fetch ${facts.parts.length} files of a few megabytes each.`),
    element("button", { onclick: () => show((report) => byName(report, true)) }, "Search inside every name"),
  ];
  const none = `No name on this list ${everywhere ? "holds" : "starts with"} that. Check the spelling, or try less of it.`;
  return [
    more && paragraph(`These are the first ${rows.length} that match. Type more to narrow them down.`),
    rows.length ? rows.map(answerCard) : warning(paragraph(none)),
    wider,
  ].flat();
}

async function byReceipt() {
  const [name, salt] = [nameBox.value, saltBox.value];
  const row = await findReceipt(name, salt);
  const missing = warning(
    element("p", { className: "headline" }, "No entry on this list fits that name and salt."),
    paragraph("Copy both exactly from your receipt, capitals and accents too, and check that it is for this draw."),
    paragraph("If they are right, this list leaves you out: tell the organiser at once."),
  );
  const current = document.querySelector("#current");
  const href = current && `${current.href}#${new URLSearchParams({ name, salt })}`;
  return [row ? answerCard(row) : missing, href && paragraph(element("a", { href }, "Find your entry in this event's other draw"))];
}

const search = () => show(saltBox ? byReceipt : byName);

function followReceipt() {
  const given = new URLSearchParams(location.hash.slice(1));
  if (!given.has("name") && !given.has("salt")) return;
  // So that whoever shares this page's address does not share their salt.
  history.replaceState(null, "", location.href.split("#")[0]);
  nameBox.value = given.get("name") ?? "";
  if (saltBox) saltBox.value = given.get("salt") ?? "";
  search().then(() => answer.scrollIntoView({ block: "nearest" }));
}

form.hidden = false;
form.addEventListener("submit", (event) => {
  event.preventDefault();
  search().then(() => answer.firstElementChild?.scrollIntoView({ block: "nearest" }));
});
// An answer never stays beside a name that it is not for.
form.addEventListener("input", () => (!saltBox && facts.parts.length === 1 ? search() : show(() => [])));
addEventListener("hashchange", followReceipt);
followReceipt();

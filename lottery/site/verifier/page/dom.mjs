// Builders for elements. A string child always becomes a text node, so no name or title is ever read as markup.

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A stranger's text, kept from reordering the words around it. */
export function isolated(text) {
  return html("bdi", {}, text);
}

/** A sentence, with the `lottery verify` commands in it set as code. */
export function withCommands(sentence) {
  const parts = sentence.split(/(lottery verify FILE(?: --[a-z-]+ [A-Z]+)?)/);
  return parts.map((part, i) => (i % 2 === 1 ? html("code", { class: "command" }, part) : part));
}

export function panel(id, heading, ...children) {
  return html("section", { id, class: "panel" }, html("h2", {}, heading), ...children);
}

/** Previous and Next buttons over a long list. `load(first)` shows up to `size` items and returns the total. */
export function pager(noun, size, load) {
  const previous = html("button", { type: "button" }, "Previous");
  const next = html("button", { type: "button" }, "Next");
  const place = html("span", { class: "muted", role: "status" });
  let first = 0;
  let total = 0;

  async function show(wanted) {
    first = wanted;
    total = await load(wanted);
    const [from, to, all] = [wanted + 1, Math.min(wanted + size, total), total].map((n) => n.toLocaleString("en"));
    place.textContent = total === 0 ? `No ${noun} match.` : `Showing ${noun} ${from} to ${to} of ${all}`;
    previous.hidden = next.hidden = total <= size;
    // A truly disabled button would drop the keyboard's focus on the last page.
    previous.setAttribute("aria-disabled", wanted === 0);
    next.setAttribute("aria-disabled", wanted + size >= total);
  }

  previous.addEventListener("click", () => first > 0 && show(first - size));
  next.addEventListener("click", () => first + size < total && show(first + size));
  return { element: html("div", { class: "controls" }, previous, next, place), show };
}

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

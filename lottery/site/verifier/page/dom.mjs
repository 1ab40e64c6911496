// Builders for elements. A string child always becomes a text node, so no name or title is ever read as markup.

export function byId(id) {
  return document.getElementById(id);
}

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

export function paragraph(...children) {
  return html("p", {}, ...children);
}

export function bullets(items) {
  return html("ul", {}, items.map((item) => html("li", {}, item)));
}

/** A list of `[term, ...value]`, without the rows that are false. */
export function factList(rows) {
  const pairs = rows.filter(Boolean).flatMap(([term, ...value]) => [html("dt", {}, term), html("dd", {}, ...value)]);
  return html("dl", { class: "facts" }, pairs);
}

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

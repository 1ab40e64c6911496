// The transcript and the log in hand. They may come together or one after the other, as a phone picks one at a time.

import { html, isolated } from "./dom.mjs";
import { quote } from "../errors.mjs";
import { identify } from "./file_kinds.mjs";

const ROLES = { transcript: "Transcript, the record of one draw: ", log: "Log, the list of all draws: " };

export class Files {
  transcript = null;
  log = null;
  #list;
  #onRemove;

  constructor(list, onRemove) {
    this.#list = list;
    this.#onRemove = onRemove;
    this.#show();
  }

  /** Keep what is usable of these `{blob, label}`. Return whether anything was, and a sentence on each that was not. */
  async take(offered) {
    const found = await Promise.all(offered.map(async (file) => ({ ...file, ...(await identify(file.blob)) })));
    const refusals = found
      .filter(({ stranger }) => stranger)
      .map(({ label, stranger }) => `${quote(label)} is ${stranger}. It is neither a transcript nor a usable log.`);
    let taken = false;
    for (const kind of Object.keys(ROLES)) {
      const alike = found.filter((file) => file.kind === kind);
      if (alike.length > 1) refusals.push(`${alike.length} of these files are ${kind}s. Choose one.`);
      if (alike.length > 0) this.set(kind, alike.length === 1 ? alike[0] : null);
      taken ||= alike.length === 1;
    }
    return { taken, refusals };
  }

  set(kind, file) {
    this[kind] = file;
    this.#show();
  }

  #show() {
    this.#list.replaceChildren(...Object.keys(ROLES).map((kind) => this.#item(kind)));
  }

  #item(kind) {
    if (!this[kind]) return html("li", { class: "muted" }, `${ROLES[kind]}none yet`);
    const remove = html("button", { type: "button", "aria-label": `Remove the ${kind}` }, "Remove");
    remove.addEventListener("click", () => {
      this.set(kind, null);
      this.#onRemove(kind);
    });
    const name = html("span", {}, html("span", { class: "muted" }, ROLES[kind]), isolated(this[kind].label));
    return html("li", {}, name, remove);
  }
}

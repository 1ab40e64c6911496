// Replay a log export, and refuse it unless it is sound (protocol section 9).

import { toHex, utf8 } from "../bytes.mjs";
import { checkSeeds, checkTimeline, isIntact } from "../checks/file.mjs";
import { FormatError } from "../errors.mjs";
import { TIMESTAMPS } from "../evidence.mjs";
import { canonical, encodingOf, hashOf, readJson } from "../json.mjs";
import { GrowingTree, hashLeaf } from "../merkle.mjs";
import { SIGNER_KEY, WITNESS_KEY, cosignedAt, readCheckpoint, readKey, readSignatureLine } from "../notes.mjs";
import { anyObject, integer, list, object, oneOf, orNull, string } from "../shapes.mjs";
import { CLOSING_ENTRY, OPENING_ENTRIES, readKeys, readProblem, stateOf } from "../transcript.mjs";
import { linesOf } from "./lines.mjs";

const BLANKS = utf8(" \t\r");

const HEADER = object({ format: oneOf("lottery-log/1", "lottery-log/2"), signer: string, checkpoint: string });

const LINE = object({
  index: integer(),
  entry: anyObject,
  checkpoint: string,
  problem: orNull(anyObject),
  timestamps: TIMESTAMPS,
  cosignatures: list(object({ witness: string, signature: string }), 0, 64),
});

/**
 * Return the sound log in a Blob, or throw a FormatError that names the first fault.
 *
 * `replayed` is the hash of a draw record whose result the caller has recomputed already, and found true.
 */
export async function replayLog(blob, { pins, replayed, onProgress }) {
  let log = null;
  let number = 1;
  try {
    for await (const bytes of linesOf(blob)) {
      if (!bytes.every((byte) => BLANKS.includes(byte))) {
        const value = readLine(bytes, number);
        if (log) await log.append(value);
        else log = await Log.start(value, pins, replayed);
        onProgress?.({ step: "log", done: log.size, total: log.head.size });
      }
      number++;
    }
  } catch (error) {
    throw error instanceof FormatError ? new FormatError(`on line ${number}, ${error.message}`) : error;
  }
  if (!log) throw new FormatError("the file is empty");
  await log.finish();
  return log;
}

/** Unlike a transcript, a log is UTF-8 alone, and only its start may have a byte-order mark. */
function readLine(bytes, number) {
  const isMarked = toHex(bytes.subarray(0, 3)) === "efbbbf";
  if (encodingOf(bytes) !== "utf-8" || (isMarked && number > 1)) throw new FormatError("the text is not plain UTF-8");
  return readJson(bytes);
}

export async function leafOf(entry) {
  return hashLeaf(utf8(canonical(entry)));
}

class Log {
  /** By commitment: `{commitment, index, opening, table, closing}`, where a closing is `{index, type}`. */
  ceremonies = new Map();
  /** In hex, by index: each entry's leaf hash, and the root of the tree that ends with it. */
  leaves = [];
  roots = [];
  cosignatures = [];
  latestTime = "";
  timestamps = 0;
  unverifiedDraws = 0;
  #tree = new GrowingTree();
  #witnesses = new Map();

  static async start(header, pins, replayed) {
    HEADER(header, "header");
    const signer = await readKey(header.signer, SIGNER_KEY, "the log's signer");
    const head = await readCheckpoint(header.checkpoint, signer);
    return Object.assign(new Log(), { format: header.format, signer, head, pins, replayed });
  }

  get size() {
    return this.#tree.size;
  }

  async append(line) {
    LINE(line, "line");
    if (this.size === this.head.size) throw new FormatError("the log goes on past its checkpoint");
    if (line.index !== this.size) throw new FormatError(`the index must be ${this.size}`);
    const opens = line.entry.record?.type === "opening";
    (opens ? OPENING_ENTRIES[formatOf(line.entry.record)] : CLOSING_ENTRY)(line.entry, "line.entry");
    if (!(await isIntact(line.entry, this.signer))) throw new FormatError("the entry is not signed by the log's signer");
    await this.#grow(line);
    await (opens ? this.#open(line) : this.#close(line));
    if (line.entry.record.time > this.latestTime) this.latestTime = line.entry.record.time;
  }

  async finish() {
    if (this.size < this.head.size) throw new FormatError(`it is cut short, at ${this.size} of ${this.head.size} entries`);
    if (toHex(await this.#tree.root()) !== toHex(this.head.root)) {
      throw new FormatError("its entries do not give the root in its first line");
    }
    const hasEvents = [...this.ceremonies.values()].some(({ opening }) => "event" in opening);
    const format = hasEvents ? "lottery-log/2" : "lottery-log/1";
    if (this.format !== format) throw new FormatError(`its format must be ${format}`);
  }

  async #grow({ entry, checkpoint, cosignatures }) {
    const leaf = await leafOf(entry);
    await this.#tree.append(leaf);
    const root = toHex(await this.#tree.root());
    const { note, size, root: stated } = await readCheckpoint(checkpoint, this.signer);
    if (size !== this.size || toHex(stated) !== root) throw new FormatError("the checkpoint is not this tree's");
    this.leaves.push(toHex(leaf));
    this.roots.push(root);
    for (const { witness: spelling, signature } of cosignatures) {
      const witness = this.#witnesses.get(spelling) ?? (await readKey(spelling, WITNESS_KEY, "a witness"));
      this.#witnesses.set(spelling, witness);
      const lines = [readSignatureLine(`\u2014 ${witness.name} ${signature}`)];
      this.cosignatures.push({ witness, size, time: await cosignedAt({ text: note.text, lines }, witness) });
    }
  }

  async #open({ index, entry: { record: opening }, problem, timestamps }) {
    if (opening.signer !== this.signer.spelling) throw new FormatError("the opening names another signer");
    await readKeys(opening);
    const commitment = await hashOf(opening);
    if (this.ceremonies.has(commitment)) throw new FormatError("the opening appears twice");
    const kind = await committedKind(problem, opening);
    kind.prepare(problem);
    passing(checkTimeline({ opening, state: "open", pins: this.pins }));
    this.timestamps += timestamps.length;
    this.ceremonies.set(commitment, { commitment, index, opening, table: await kind.tableHash(problem), closing: null });
  }

  async #close({ index, entry, problem, timestamps }) {
    const closing = entry.record;
    const ceremony = this.ceremonies.get(closing.commitment);
    if (!ceremony) throw new FormatError(`the ${closing.type} record follows no opening`);
    if (ceremony.closing) throw new FormatError("a ceremony is closed twice");
    if (timestamps.length > 0) throw new FormatError("only an opening has timestamps");
    const facts = { opening: ceremony.opening, closing, state: stateOf({ closing: entry }), pins: this.pins };
    passing(checkTimeline(facts));
    if (closing.type === "draw") await this.#redraw(facts, problem);
    else if (problem !== null) throw new FormatError("a cancel has no problem");
    ceremony.closing = { index, type: closing.type };
  }

  async #redraw(facts, problem) {
    const { opening, closing } = facts;
    const kind = await committedKind(problem, opening);
    if (passing(await checkSeeds(facts)).status === "unproven") this.unverifiedDraws++;
    if ((await hashOf(closing)) === this.replayed) return;
    const drawn = await kind.prepare(problem)(closing.commitment, closing.seeds);
    if ((await hashOf(kind.resultOf(drawn))) !== closing.result) {
      throw new FormatError("replaying the draw gives a different result");
    }
  }
}

function formatOf(opening) {
  return "event" in opening ? "lottery/2" : "lottery/1";
}

async function committedKind(problem, opening) {
  const kind = readProblem(problem, formatOf(opening), "line.problem");
  if ((await hashOf(problem)) !== opening.inputs) throw new FormatError("the problem is not the one committed to");
  return kind;
}

function passing(ending) {
  if (ending.status !== "fail") return ending;
  throw new FormatError(ending.detail[0].toLowerCase() + ending.detail.slice(1, -1));
}

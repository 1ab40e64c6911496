// Print a transcript's verdict as JSON. Exit status: 0 valid, 1 invalid, 2 no verdict.

import { readFile } from "node:fs/promises";
import { parseArgs } from "node:util";

import { UsageError } from "./errors.mjs";
import { verify } from "./verify.mjs";

const USAGE =
  "Usage: node cli.mjs FILE [--signer KEY] [--commitment HEX] [--seed S]... [--witness KEY]... [--quorum N]";

function readArguments() {
  const strings = { type: "string", multiple: true };
  const options = { signer: strings, commitment: strings, seed: strings, witness: strings, quorum: strings };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 1) throw new UsageError("Name exactly one transcript.");
  // Letting the last one win would silently drop a pin.
  const single = (option) => {
    if (values[option]?.length > 1) throw new UsageError(`Give --${option} only once.`);
    return values[option]?.[0];
  };
  const quorum = single("quorum") ?? "1";
  const pins = {
    signer: single("signer"),
    commitment: single("commitment"),
    seeds: values.seed,
    witnesses: values.witness,
    quorum: /^[0-9]+$/.test(quorum) ? Number(quorum) : NaN,
  };
  return { file: positionals[0], pins };
}

try {
  const { file, pins } = readArguments();
  const verdict = await verify(await readFile(file), pins);
  console.log(JSON.stringify(verdict, null, 2));
  process.exitCode = verdict.valid ? 0 : 1;
} catch (error) {
  console.error(`Error: ${error.message}\n${USAGE}`);
  process.exitCode = 2;
}

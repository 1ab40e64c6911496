// Print a transcript's verdict as JSON. Exit status: 0 valid, 1 invalid (or unproven, with --strict), 2 no verdict.

import { readFile } from "node:fs/promises";
import { parseArgs } from "node:util";

import { UsageError } from "./errors.mjs";
import { typedCount } from "./pins.mjs";
import { verify } from "./verify.mjs";

const USAGE = `Usage: node cli.mjs FILE [--notice NOTICE] [--log FILE] [--strict]
  [--signer KEY] [--commitment HEX] [--seed S]... [--own-secret S]... [--witness KEY]... [--quorum N]
  [--drand-chain FILE]... [--event NAME] [--title TEXT] [--seats N] [--places N] [--rule RULE] [--min N] [--max N]
  [--withdrawn FILE]`;

async function readArguments() {
  const flags = [...USAGE.matchAll(/--([a-z-]+) [A-Z]/g)].map(([, flag]) => [flag, { type: "string", multiple: true }]);
  const options = { ...Object.fromEntries(flags), strict: { type: "boolean" } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 1) throw new UsageError("Name exactly one transcript.");
  // Letting the last one win would silently drop a pin.
  const single = (option) => {
    if (values[option]?.length > 1) throw new UsageError(`Give --${option} only once.`);
    return values[option]?.[0];
  };
  const contents = (option) => (option in values ? readFile(single(option)) : undefined);
  const pins = {
    notice: single("notice"),
    log: await contents("log"),
    signer: single("signer"),
    commitment: single("commitment"),
    seeds: values.seed,
    own_secrets: values["own-secret"],
    witnesses: values.witness,
    quorum: typedCount(single("quorum")),
    drand_chains: await Promise.all((values["drand-chain"] ?? []).map((path) => readFile(path))),
    event: single("event"),
    title: single("title"),
    seats: typedCount(single("seats")),
    places: typedCount(single("places")),
    rule: single("rule"),
    minimum: typedCount(single("min")),
    maximum: typedCount(single("max")),
    withdrawn: "withdrawn" in values ? namesIn(await contents("withdrawn")) : null,
  };
  return { file: positionals[0], pins, strict: values.strict };
}

function namesIn(bytes) {
  return new TextDecoder().decode(bytes).split("\n").filter((line) => line.trim() !== "");
}

try {
  const { file, pins, strict } = await readArguments();
  const verdict = await verify(await readFile(file), pins);
  console.log(JSON.stringify(verdict, null, 2));
  process.exitCode = (strict ? verdict.proven : verdict.valid) ? 0 : 1;
} catch (error) {
  console.error(`Error: ${error.message}\n${USAGE}`);
  process.exitCode = 2;
}

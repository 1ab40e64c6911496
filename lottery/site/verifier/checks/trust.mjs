// What the user's pins make of an opening: its event, and the sets of witnesses whose word counts.

import { toHex } from "../bytes.mjs";
import { secondsOf } from "../shapes.mjs";

export function trustIn({ opening, commitment, notice, signer, witnesses, pins }) {
  const whole = pins.commitment === commitment;
  const vouched = whole || (notice !== null && pins.notice === notice);
  const named = vouched && witnesses.length > 0 ? new WitnessSet(witnesses, 1, signer) : null;
  const own = pins.witnesses.length > 0 ? new WitnessSet(pins.witnesses, pins.quorum, signer) : null;
  return {
    whole,
    event: notice !== null && (vouched || pins.event === opening.event),
    named,
    own,
    sets: [named, own].filter(Boolean),
  };
}

class WitnessSet {
  #publicKeys;

  constructor(keys, quorum, signer) {
    this.keys = keys;
    this.#publicKeys = new Map(keys.map((key) => [key.spelling, toHex(key.publicKey)]));
    this.size = new Set(this.#publicKeys.values()).size;
    this.majority = Math.max(Math.floor(this.size / 2) + 1, quorum);
    for (const [spelling, publicKey] of this.#publicKeys) {
      if (publicKey === toHex(signer.publicKey)) this.#publicKeys.delete(spelling);
    }
  }

  /** How many of the set made these cosignatures, strictly before a time if one is given. */
  count(cosignatures, before = null) {
    const limit = before === null ? Infinity : secondsOf(before);
    const timely = cosignatures.filter(({ time }) => time < limit);
    return new Set(timely.map(({ witness }) => this.#publicKeys.get(witness.spelling)).filter(Boolean)).size;
  }
}

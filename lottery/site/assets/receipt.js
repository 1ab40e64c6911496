// From the name and the salt on a receipt to the code of an entry, as section 2 of the protocol defines it.

const SALT_DIGITS = 32;

function tidySalt(typed) {
  const salt = typed.replace(/[\p{White_Space}-]/gu, "").toLowerCase();
  if (!salt) throw new Trouble("Type the salt too. The names are private, so a name alone finds nothing.");
  const stray = salt.match(/[^0-9a-f]/u);
  if (stray) throw new Trouble(`A salt has only the digits 0 to 9 and the letters a to f, and this has "${stray[0]}".`);
  if (salt.length === 2 * SALT_DIGITS) throw new Trouble("That looks like the code. The salt is the shorter one.");
  if (salt.length !== SALT_DIGITS) {
    throw new Trouble(`A salt has ${SALT_DIGITS} letters and digits, and this has ${salt.length}.`);
  }
  return salt;
}

/** A phone curls apostrophes as they are typed, and a spreadsheet may put one before a name. */
function readings(typed) {
  const name = typed.replace(/\p{White_Space}+/gu, " ").replace(/^ | $/g, "").normalize("NFC");
  if (!name) throw new Trouble("Type the name that is on your receipt.");
  const others = [name.replace(/[\u2018\u2019]/g, "'"), name.replaceAll("'", "\u2019"), name.replace(/^'/, "")];
  return [...new Set([name, ...others])];
}

async function codeOf(name, salt) {
  // The keys are in canonical order, and JSON.stringify escapes a string as canonical JSON does.
  const bytes = new TextEncoder().encode(JSON.stringify({ event: facts.event, name, salt }));
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Return the row that a receipt opens, under the entrant's own name, or null. */
async function findReceipt(typedName, typedSalt) {
  const [names, salt] = [readings(typedName), tidySalt(typedSalt)];
  if (!crypto.subtle) {
    throw new Trouble(
      "A browser can work out your code only on a page whose address starts with https. " +
        "Try that, or look for the code on your receipt in the whole list.",
    );
  }
  const codes = await Promise.all(names.map((name) => codeOf(name, salt)));
  const row = await findCode(codes);
  return row && { ...row, name: names[codes.indexOf(row.code)] };
}

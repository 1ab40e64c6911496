// SHA-256, HMAC and Ed25519, all from WebCrypto.

import { fromHex, utf8 } from "./bytes.mjs";
import { UnsupportedError } from "./errors.mjs";

const ED25519_BASE_POINT = `58${"66".repeat(31)}`;
const IMPORTED = new WeakMap();

/** Refuse to start without the primitives, or their absence would look like a forged signature. */
export async function requireWebCrypto() {
  if (!globalThis.crypto?.subtle) {
    throw new UnsupportedError(
      "Browsers offer no cryptography to a page sent over plain HTTP. " +
        "Save this page and open it from your disk, or load it over HTTPS.",
    );
  }
  try {
    await importEd25519(fromHex(ED25519_BASE_POINT));
  } catch {
    throw new UnsupportedError(
      "This browser cannot check Ed25519 signatures. Use a newer one, or run: lottery verify FILE",
    );
  }
}

export async function sha256(bytes) {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
}

/** Return the function that takes a string to its HMAC-SHA-256 under this key. */
export async function hmacWith(keyBytes) {
  const key = await crypto.subtle.importKey("raw", keyBytes, { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);
  return async (text) => new Uint8Array(await crypto.subtle.sign("HMAC", key, utf8(text)));
}

export async function isSignedBy(publicKey, signature, text) {
  if (signature.length !== 64) return false;
  try {
    return await crypto.subtle.verify("Ed25519", await importEd25519(publicKey), signature, utf8(text));
  } catch (error) {
    // Some engines refuse a key that is no curve point as early as its import.
    if (error.name === "DataError") return false;
    throw error;
  }
}

function importEd25519(publicKey) {
  if (!IMPORTED.has(publicKey)) {
    IMPORTED.set(publicKey, crypto.subtle.importKey("raw", publicKey, "Ed25519", false, ["verify"]));
  }
  return IMPORTED.get(publicKey);
}

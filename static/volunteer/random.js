// crypto.randomUUID is missing on plain HTTP, which a lab may use; getRandomValues is not.

/**
 * `byteCount` random bytes as base64url.
 * @param {number} byteCount
 */
export function randomText(byteCount) {
  const bytes = crypto.getRandomValues(new Uint8Array(byteCount));
  return btoa(String.fromCharCode(...bytes))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
}

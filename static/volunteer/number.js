// Numbers as people type them. A browser's own number field goes by the browser's language, and
// in English takes 7,5 for 75.

const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)$/;
/** Such as 1,500 or 1.500, with the mark between. */
const LIKE_THOUSANDS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

/**
 * Takes a comma or a point for the decimal mark. Gives NaN for what is no number, and for what
 * could as well be thousands in `language`.
 * @param {string} text
 * @param {string} language
 */
export function readNumber(text, language) {
  const plain = text.normalize("NFKC").trim().replace(/^[−–]/, "-");
  const mark = plain.match(LIKE_THOUSANDS)?.[1];
  const isAmbiguous = mark && !(0.5).toLocaleString(language).includes(mark);
  return DECIMAL.test(plain) && !isAmbiguous ? Number(plain.replace(",", ".")) : NaN;
}

/**
 * As `readNumber` takes it.
 * @param {number} number
 * @param {string} language
 */
export function writeNumber(number, language) {
  return number.toLocaleString(language, { useGrouping: false, maximumFractionDigits: 20 });
}

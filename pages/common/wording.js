// Numbers, literals and names as the pages print them.

/** A clause or a substitution may have millions of entries. Nobody reads more than these. */
export const LONGEST_LIST = 200;

/** @param {number} number */
export function numberText(number) {
  return number.toLocaleString("en-US");
}

/**
 * @param {number} count
 * @param {string} noun
 * @param {string} [plural]
 */
export function counted(count, noun, plural = `${noun}s`) {
  return `${numberText(count)} ${count === 1 ? noun : plural}`;
}

/**
 * A count of any size, cut to three digits once it is above a billion.
 * @param {string} digits
 */
export function bigNumberText(digits) {
  if (digits.length <= 9) return numberText(Number(digits));
  const exponent = String(digits.length - 1).replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]);
  return `${digits[0]}.${digits.slice(1, 3)}×10${exponent}`;
}

/** @param {number} literal */
export function literalText(literal) {
  return literal < 0 ? `¬${-literal}` : `${literal}`;
}

/**
 * @param {number[]} literals
 * @param {string} [separator]
 * @param {number} [longest]
 */
export function literalsText(literals, separator = ", ", longest = LONGEST_LIST) {
  const text = literals.slice(0, longest).map(literalText).join(separator);
  const more = literals.length - longest;
  return more > 0 ? `${text} and ${numberText(more)} more` : text;
}

/** @param {number[]} clause */
export function clauseText(clause) {
  return clause.length === 0 ? "□ the empty clause" : literalsText(clause, " ∨ ");
}

/**
 * The start of a lemma's SHA-256.
 * @param {string} name
 */
export function shortName(name) {
  return name.slice(0, 8);
}

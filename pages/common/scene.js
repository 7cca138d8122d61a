// What a moment of a run means for each variable and clause.

/**
 * @typedef {object} Charge A variable's value.
 * @property {number} literal The one that is true.
 * @property {number} [tier] The wave of propagation that set it. Monos and models have none.
 * @property {boolean} [chosen]
 * @property {boolean} [mono] Set because its negation is in no clause that is still open.
 */

/** @typedef {"match" | "saved" | "part" | "symmetry" | "core"} Mark */

/**
 * @typedef {object} Scene
 * @property {Map<number, Charge>} charges By variable.
 * @property {Set<number>} marked Variables.
 * @property {Mark} [mark] Why they are.
 */

/** @returns {Scene} */
export function emptyScene() {
  return { charges: new Map(), marked: new Set() };
}

/**
 * @param {Map<number, Charge>} charges
 * @param {number} literal
 * @returns {"true" | "false" | "open"}
 */
export function valueOf(charges, literal) {
  const charge = charges.get(Math.abs(literal));
  if (!charge) return "open";
  return charge.literal === literal ? "true" : "false";
}

/**
 * A clause carries the scene's mark when all its open variables do.
 * @param {Scene} scene
 * @param {number[]} literals
 * @param {boolean} [folded] It stands for the binary clauses between each two of `literals`.
 * @returns {"satisfied" | "conflict" | "open" | Mark}
 */
export function clauseState({ charges, marked, mark }, literals, folded = false) {
  const tally = { true: 0, false: 0, open: 0 };
  let covered = 0;
  for (const literal of literals) {
    const value = valueOf(charges, literal);
    ++tally[value];
    if (value === "open" && marked.has(Math.abs(literal))) ++covered;
  }
  if (folded ? tally.false > 1 : tally.false === literals.length) return "conflict";
  if (folded ? tally.false + tally.open < 2 : tally.true > 0) return "satisfied";
  return mark && (folded ? covered > 1 : covered === tally.open) ? mark : "open";
}

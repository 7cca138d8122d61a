// Reads a JSON proof, as docs/proofs.md describes it. It checks the form, so that the rest of the
// page can trust every index. Whether the steps follow is for `ben-jose check` to say.

/**
 * @typedef {object} Use A step that uses a lemma.
 * @property {number[]} clause
 * @property {number} lemma
 * @property {number} substitution
 * @property {number[]} [permutations]
 */

/**
 * @typedef {object} Sum A step that adds constraints up.
 * @property {number[]} clause
 * @property {[number, number][]} sum A weight and a literal for each fact.
 * @property {number} [modulus]
 */

/** @typedef {number | boolean} Image What a substitution makes of a variable. */

/**
 * A lemma or the formula, with its refutation.
 * @typedef {object} Part
 * @property {string} name Empty for the formula.
 * @property {string} treeSize In decimal, or empty.
 * @property {number} variables
 * @property {number[][]} clauses
 * @property {number[][]} groups Of literals of which at most one is true.
 * @property {Image[][]} substitutions
 * @property {[number, Image][][]} permutations
 * @property {(number[] | Use | Sum)[]} steps
 * @property {number[]} uses The positions of the steps that are uses.
 * @property {Map<number, number>} used How often it uses each lemma.
 * @property {Map<number, number>} users How often each part uses it.
 */

/**
 * @typedef {object} Proof
 * @property {string} source
 * @property {Part[]} parts The lemmas, each after those it uses, and then the formula.
 */

const PROOF_FORMAT = "ben-jose-proof";
const PROOF_VERSIONS = [1, 2];

/** Its message is a sentence for the user. */
export class BrokenProof extends Error {}

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** @type {(value: unknown) => boolean} */
const isLiteral = (value) => Number.isSafeInteger(value) && value !== 0;
/** @type {(value: unknown) => boolean} */
const isImage = (value) => isLiteral(value) || typeof value === "boolean";
/** @type {(value: unknown, isEntry: (entry: unknown) => boolean) => boolean} */
const isList = (value, isEntry) => Array.isArray(value) && value.every(isEntry);
/** @type {(value: unknown) => boolean} */
const isClause = (value) => isList(value, isLiteral);
/** @type {(value: unknown) => boolean} */
const isMove = (value) => Array.isArray(value) && isLiteral(value[0]) && isImage(value[1]);
/** @type {(value: unknown, end: number) => value is number} */
const isIndex = (value, end) =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) < end;

/** @type {(value: unknown) => boolean} */
const isTerm = (value) =>
  Array.isArray(value) && isIndex(value[0], Infinity) && isLiteral(value[1]);
/** @param {Record<string, unknown>} step */
const isSum = (step) =>
  isClause(step.clause) && isList(step.sum, isTerm) && isIndex(step.modulus ?? 0, Infinity);

/**
 * @param {unknown} raw
 * @param {string} where The part's place in the file.
 * @param {number} earlier How many lemmas come before it.
 * @returns {Part}
 */
function readPart(raw, where, earlier) {
  if (!isObject(raw)) throw new BrokenProof(`${where} is missing, or is not an object.`);
  /** @type {(key: string, isEntry: (entry: unknown) => boolean, expected: string) => any[]} */
  const list = (key, isEntry, expected) => {
    const entries = raw[key] ?? [];
    if (!Array.isArray(entries)) throw new BrokenProof(`${where}.${key} is not a list.`);
    const wrong = entries.findIndex((entry) => !isEntry(entry));
    if (wrong >= 0) throw new BrokenProof(`${where}.${key}[${wrong}] is not ${expected}.`);
    return entries;
  };
  const { name, tree_size: treeSize, variables } = raw;
  if (!isIndex(variables, Infinity)) throw new BrokenProof(`${where}.variables is not a count.`);
  const substitutions = list("substitutions", (map) => isList(map, isImage), "a substitution");
  const permutations = list("permutations", (map) => isList(map, isMove), "a permutation");
  /** @param {unknown} step */
  const isUse = (step) =>
    isObject(step) &&
    isClause(step.clause) &&
    isIndex(step.lemma, earlier) &&
    isIndex(step.substitution, substitutions.length) &&
    isList(step.permutations ?? [], (index) => isIndex(index, permutations.length));
  const steps = list(
    "steps",
    (step) => isClause(step) || (isObject(step) && "sum" in step ? isSum(step) : isUse(step)),
    "a clause, a sum, or a use of an earlier lemma under maps that the file lists",
  );
  if (steps.length === 0 || stepClause(steps[steps.length - 1]).length > 0) {
    throw new BrokenProof(`${where}.steps does not end in the empty clause.`);
  }
  return {
    name: typeof name === "string" ? name : "",
    treeSize: typeof treeSize === "string" && /^\d+$/.test(treeSize) ? treeSize : "",
    variables,
    clauses: list("clauses", isClause, "a clause"),
    groups: list("at_most_one", isClause, "a list of literals"),
    substitutions,
    permutations,
    steps,
    uses: [],
    used: new Map(),
    users: new Map(),
  };
}

/** @param {Part[]} parts */
function linkParts(parts) {
  parts.forEach((part, user) => {
    part.steps.forEach((step, position) => {
      if (Array.isArray(step) || "sum" in step) return;
      const times = (part.used.get(step.lemma) ?? 0) + 1;
      part.uses.push(position);
      part.used.set(step.lemma, times);
      parts[step.lemma].users.set(user, times);
    });
  });
}

/** @param {string} text */
function parseJson(text) {
  if (text.trim() === "") throw new BrokenProof("It is empty.");
  if (!/^\s*[{[]/.test(text)) {
    throw new BrokenProof("It is not JSON. This page shows what --proof writes, and not DRAT.");
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new BrokenProof(
      `Its JSON is broken or cut short: ${error instanceof Error ? error.message : error}.`,
    );
  }
}

/**
 * @param {string} text
 * @returns {Proof}
 * @throws {BrokenProof}
 */
export function readProof(text) {
  /** @type {unknown} */
  const raw = parseJson(text);
  if (!isObject(raw) || raw.format !== PROOF_FORMAT) {
    throw new BrokenProof(`It is JSON, but its "format" is not "${PROOF_FORMAT}".`);
  }
  if (!PROOF_VERSIONS.some((known) => known === raw.version)) {
    const version =
      typeof raw.version === "number" ? `version ${raw.version}` : "no version number";
    throw new BrokenProof(
      `It has ${version}, and this page reads up to version ${PROOF_VERSIONS.at(-1)}.`,
    );
  }
  const lemmas = raw.lemmas ?? [];
  if (!Array.isArray(lemmas)) throw new BrokenProof("lemmas is not a list.");
  const parts = lemmas.map((lemma, index) => readPart(lemma, `lemmas[${index}]`, index));
  parts.push(readPart(raw.formula, "formula", lemmas.length));
  linkParts(parts);
  return { source: typeof raw.source === "string" ? raw.source : "", parts };
}

/** @param {number[] | Use | Sum} step */
export function stepClause(step) {
  return Array.isArray(step) ? step : step.clause;
}

/**
 * The use's substitution followed by its permutations.
 * @param {Part} part
 * @param {Use} use
 */
export function imagesOf(part, use) {
  let images = part.substitutions[use.substitution];
  for (const index of use.permutations ?? []) {
    const moves = new Map(part.permutations[index]);
    images = images.map((image) => {
      if (typeof image === "boolean") return image;
      const moved = moves.get(Math.abs(image)) ?? Math.abs(image);
      if (image > 0) return moved;
      return typeof moved === "boolean" ? !moved : -moved;
    });
  }
  return images;
}

/** @param {number[]} group */
function pairCount(group) {
  return (group.length * (group.length - 1)) / 2;
}

/**
 * With the binary clauses that its groups stand for.
 * @param {Part} part
 */
export function clauseCount({ clauses, groups }) {
  return groups.reduce((sum, group) => sum + pairCount(group), clauses.length);
}

/** @param {Part} part */
export function allClauses({ clauses, groups }) {
  /** @param {number[]} group */
  const pairs = (group) =>
    group.flatMap((one, index) => group.slice(0, index).map((other) => [-other, -one]));
  return clauses.concat(groups.flatMap(pairs));
}

/**
 * Lemmas go by their positions in the file.
 * @param {Proof} proof
 * @param {number} index
 */
export function partTitle({ parts }, index) {
  return index === parts.length - 1 ? "Formula" : `Lemma ${index}`;
}

// Recognises a pigeonhole formula by its structure alone, whatever its numbering, signs and order.

/**
 * @typedef {object} Pigeonhole
 * @property {number[]} pigeons Positions of clauses that hold each variable once between them.
 * @property {number[][]} holes Their literals, in groups of which at most one may be true.
 */

/** @typedef {Map<number, Set<number>>} Exclusions */

/** A table of pigeons by holes that is emptier than this shows less than a free layout does. */
const LEAST_FILLED = 0.4;

/**
 * For each literal, those that a binary clause forbids beside it.
 * @param {number[][]} clauses
 */
function exclusionsOf(clauses) {
  /** @type {Exclusions} */
  const excluded = new Map();
  for (const clause of clauses) {
    if (clause.length !== 2) continue;
    for (const [one, other] of [clause, [clause[1], clause[0]]]) {
      excluded.set(-one, (excluded.get(-one) ?? new Set()).add(-other));
    }
  }
  return excluded;
}

/**
 * Picks clauses that share no variable. Those whose literals exclude most go first, which tells
 * pigeons from the clauses of holes when both are binary.
 * @param {number[][]} clauses
 * @param {number[]} candidates
 * @param {Exclusions} excluded
 */
function disjointClauses(clauses, candidates, excluded) {
  const ranked = candidates.map((index) => ({
    index,
    rank: clauses[index].reduce((sum, literal) => sum + (excluded.get(literal)?.size ?? 0), 0),
  }));
  const taken = new Set();
  const picked = [];
  for (const { index } of ranked.sort((one, other) => other.rank - one.rank)) {
    const variables = new Set(clauses[index].map(Math.abs));
    if (variables.size < clauses[index].length) continue;
    if (clauses[index].some((literal) => taken.has(Math.abs(literal)))) continue;
    for (const variable of variables) taken.add(variable);
    picked.push(index);
  }
  return picked.sort((one, other) => one - other);
}

/**
 * Groups the literals of different pigeons that all exclude each other.
 * @param {number[][]} pigeons
 * @param {Exclusions} excluded
 */
function holesOf(pigeons, excluded) {
  const homeless = new Map(pigeons.flatMap((pigeon) => pigeon.map((literal) => [literal, pigeon])));
  const holes = [];
  for (const [first, pigeon] of homeless) {
    const hole = [first];
    const present = new Set([pigeon]);
    for (const literal of excluded.get(first) ?? []) {
      const owner = homeless.get(literal);
      if (!owner || present.has(owner)) continue;
      if (!hole.every((member) => excluded.get(member)?.has(literal))) continue;
      hole.push(literal);
      present.add(owner);
    }
    for (const literal of hole) homeless.delete(literal);
    holes.push(hole);
  }
  return holes;
}

/**
 * There may be further clauses over the same variables, as in the functional and onto variants.
 * @param {number[][]} clauses
 * @param {number} variables How many occur in `clauses`.
 * @returns {Pigeonhole | undefined}
 */
export function findPigeonhole(clauses, variables) {
  const excluded = exclusionsOf(clauses);
  /** @type {Map<number, number[]>} */
  const byLength = new Map();
  clauses.forEach((clause, index) => {
    const peers = byLength.get(clause.length);
    if (peers) peers.push(index);
    else byLength.set(clause.length, [index]);
  });
  /** @type {Pigeonhole | undefined} */
  let best;
  for (const [length, candidates] of byLength) {
    const pigeons = disjointClauses(clauses, candidates, excluded);
    if (pigeons.length < 2 || pigeons.length * length !== variables) continue;
    const holes = holesOf(
      pigeons.map((index) => clauses[index]),
      excluded,
    );
    if (length < LEAST_FILLED * holes.length || holes.some((hole) => hole.length < 2)) continue;
    if (!best || holes.length < best.holes.length) best = { pigeons, holes };
  }
  return best;
}

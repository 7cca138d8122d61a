// Formulas for the tests of the pages.

/**
 * Pigeonhole in the paper's numbering, hole by hole: the holes' clauses, then the pigeons'.
 * @param {number} holes
 */
export function pigeonhole(holes) {
  const pigeons = [...Array(holes + 1).keys()];
  const places = [...Array(holes).keys()].map((hole) =>
    pigeons.map((pigeon) => hole * pigeons.length + pigeon + 1),
  );
  return [
    ...places.flatMap(atMostOne),
    ...pigeons.map((pigeon) => places.map((hole) => hole[pigeon])),
  ];
}

/** @param {number[]} literals */
export function atMostOne(literals) {
  return literals.flatMap((one, index) => literals.slice(index + 1).map((other) => [-one, -other]));
}

/**
 * Other names, signs and orders.
 * @param {number[][]} clauses
 */
export function disguised(clauses) {
  const prime = 10007;
  /** @param {number} number */
  const scramble = (number) => (number * number * number * 7919) % prime;
  /** @param {number} literal */
  const rename = (literal) => {
    const name = scramble(Math.abs(literal));
    return Math.sign(literal) * (name % 2 === 0 ? name : -name);
  };
  return clauses
    .map((clause, index) => ({ clause, rank: scramble(index) }))
    .sort((one, other) => one.rank - other.rank)
    .map(({ clause }) => clause.map(rename).sort((one, other) => one - other));
}

/** @param {number[][]} clauses */
export function dimacs(clauses) {
  const variables = clauses.flat().reduce((most, literal) => Math.max(most, Math.abs(literal)), 0);
  const lines = clauses.map((clause) => `${clause.join(" ")} 0\n`);
  return `p cnf ${variables} ${clauses.length}\n${lines.join("")}`;
}

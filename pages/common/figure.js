// Decides where a formula's variables and clauses go. Nothing here touches the page.

import { freeLayout, pushApart } from "./free_layout.js";
import { findPigeonhole } from "./pigeonhole.js";

/** @import { Point } from "./free_layout.js" */

/**
 * A clause, or the binary clauses of one hole folded into one item.
 * @typedef {object} Item
 * @property {number[]} literals For a hole, as its clauses have them: at most one may be false.
 * @property {Point} at
 * @property {boolean} [folded]
 * @property {boolean} [beneath] Its lines end at the bottoms of the variables, clear of the others.
 * @property {boolean} [threaded] One line runs through the variables in turn, instead of a fan.
 */

/**
 * @typedef {object} Figure
 * @property {"row" | "grid" | "free"} kind
 * @property {Map<number, Point>} variables
 * @property {Set<number>} [negated] Variables whose circles stand for their negative literals.
 * @property {boolean} [bare] Too fine for lines and numbers to be seen, and much faster without.
 * @property {Item[]} items
 * @property {{text: string, at: Point}[]} captions
 * @property {{pigeons: number, holes: number}} [shape]
 */

/** From one variable to the next, in the drawing's units. A variable is 38 wide. */
const PITCH = 52;
/** A longer row makes the numbers too small to read. Pigeonhole 5 has this many. */
const LONGEST_ROW = 30;
/** Pigeonhole 20 has 420 variables, whose numbers are the smallest that can still be read. */
const LARGEST_LINED_GRID = 450;
/** With more circles or more lines than these, cytoscape.js takes seconds over each step. */
const LARGEST_GRID = 2600;
const MOST_LINES = 2600;
/** The free layout is quadratic in the variables and clauses. */
const LARGEST_FREE = 900;

/**
 * A pigeonhole formula, sorted.
 * @typedef {object} Roost
 * @property {number[][]} pigeons
 * @property {number[][]} holes Each in the order of the pigeons.
 * @property {Map<number, number>} pigeonOf By literal.
 * @property {Map<number, number>} holeOf By literal.
 * @property {number[][]} exclusions The binary clauses within holes.
 * @property {number[][]} others
 */

/**
 * @param {number[][]} clauses
 * @param {import("./pigeonhole.js").Pigeonhole} found
 * @param {number[]} chosen
 * @returns {Roost}
 */
function sortRoost(clauses, found, chosen) {
  const turnOf = new Map([...new Set(chosen.map(Math.abs))].map((name, turn) => [name, turn]));
  /** @param {number[][]} groups */
  const byFirstChoice = (groups) =>
    groups
      .map((group) => ({
        group,
        turn: Math.min(...group.map((literal) => turnOf.get(Math.abs(literal)) ?? chosen.length)),
      }))
      .sort((one, other) => one.turn - other.turn)
      .map(({ group }) => group);
  /** @param {number[][]} groups */
  const positions = (groups) =>
    new Map(groups.flatMap((group, index) => group.map((literal) => [literal, index])));

  const pigeons = byFirstChoice(found.pigeons.map((index) => clauses[index]));
  const holes = byFirstChoice(found.holes);
  const pigeonOf = positions(pigeons);
  const holeOf = positions(holes);
  const isPigeon = new Set(found.pigeons);
  const rest = clauses.filter((_, index) => !isPigeon.has(index));
  /** @param {number[]} clause */
  const excludes = ([one, other, third]) =>
    third === undefined &&
    one !== other &&
    holeOf.has(-one) &&
    holeOf.get(-one) === holeOf.get(-other);
  return {
    pigeons: pigeons.map((pigeon) => sortedBy(pigeon, holeOf)),
    holes: holes.map((hole) => sortedBy(hole, pigeonOf)),
    pigeonOf,
    holeOf,
    exclusions: rest.filter(excludes),
    others: rest.filter((clause) => !excludes(clause)),
  };
}

/**
 * @param {number[]} literals
 * @param {Map<number, number>} rank
 */
function sortedBy(literals, rank) {
  return [...literals].sort((one, other) => Number(rank.get(one)) - Number(rank.get(other)));
}

/**
 * @param {number[]} literals
 * @param {Map<number, Point>} variables
 * @param {"x" | "y"} axis
 */
function coordinates(literals, variables, axis) {
  return literals.map((literal) => variables.get(Math.abs(literal))?.[axis] ?? 0);
}

/**
 * The paper's drawing: the variables in one row, hole by hole, each hole's clauses in a triangle
 * above it, and the pigeons' clauses below.
 * @param {Roost} roost
 * @returns {Figure}
 */
function rowFigure({ pigeons, holes, exclusions, others }) {
  /** @param {number} span Between a clause's two variables. Its lines fan out by that. */
  const rise = (span) => -(1.8 * PITCH + 0.7 * span);
  const variables = new Map();
  const captions = [];
  let x = 0;
  for (const [index, hole] of holes.entries()) {
    const at = { x: x + ((hole.length - 1) * PITCH) / 2, y: rise(pigeons.length * PITCH) };
    captions.push({ text: `hole ${index + 1}`, at });
    for (const literal of hole) {
      variables.set(Math.abs(literal), { x, y: 0 });
      x += PITCH;
    }
    x += PITCH / 2;
  }
  const width = x - 1.5 * PITCH;
  const depth = Math.max(2 * PITCH, width / 5);
  /** @type {(row: number[][], y: number) => Item[]} */
  const spread = (row, y) =>
    row.map((literals, index) => ({
      literals,
      at: { x: (width * (index + 0.5)) / row.length, y },
      beneath: true,
    }));
  const below = spread(pigeons, depth);
  below.forEach(({ at }, index) => {
    captions.push({ text: `pigeon ${index + 1}`, at: { x: at.x, y: at.y + PITCH / 2 } });
  });
  const above = exclusions.map((literals) => {
    const [one, other] = coordinates(literals, variables, "x");
    return { literals, at: { x: (one + other) / 2, y: rise(Math.abs(one - other)) } };
  });
  const items = [...above, ...below, ...spread(others, depth + 1.5 * PITCH)];
  return { kind: "row", variables, items, captions };
}

/**
 * A row for each pigeon and a column for each hole. A hole's clauses are folded into one item, so
 * the drawing grows only with the variables. A circle is the literal that puts the pigeon in the
 * hole, so that flipped signs do not hide the pattern.
 * @param {Roost} roost
 * @returns {Figure}
 */
function gridFigure({ pigeons, holes, pigeonOf, holeOf, others }) {
  const across = 1.4 * PITCH;
  const variables = new Map();
  for (const [literal, hole] of holeOf) {
    variables.set(Math.abs(literal), {
      x: hole * across,
      y: Number(pigeonOf.get(literal)) * PITCH,
    });
  }
  /** @type {Item[]} */
  const items = [
    ...pigeons.map((literals, row) => ({
      literals,
      at: { x: -across, y: row * PITCH },
      threaded: true,
    })),
    ...holes.map((hole, column) => ({
      literals: hole.map((literal) => -literal),
      at: { x: column * across, y: -PITCH },
      threaded: true,
      folded: true,
    })),
    ...others.map((literals, index) => ({
      literals,
      at: { x: (holes.length + 2) * across, y: (index / others.length) * pigeons.length * PITCH },
    })),
  ];
  const captions = [
    {
      text: "holes",
      at: { x: ((holes.length - 1) * across) / 2, y: -(1.6 + holes.length / 40) * PITCH },
    },
    {
      text: "pigeons",
      at: { x: -(1.9 + holes.length / 30) * across, y: ((pigeons.length - 1) * PITCH) / 2 },
    },
  ];
  const negated = new Set([...holeOf.keys()].filter((literal) => literal < 0).map(Math.abs));
  const bare = variables.size > LARGEST_LINED_GRID;
  return { kind: "grid", variables, negated, bare, items, captions };
}

/**
 * @param {number[][]} clauses
 * @param {number[]} names The variables that occur.
 * @returns {Figure}
 */
function freeFigure(clauses, names) {
  const nodeOf = new Map(names.map((name, node) => [name, node]));
  /** @type {number[][]} */
  const neighbours = names.map(() => []);
  for (const clause of clauses) {
    const nodes = clause.map((literal) => Number(nodeOf.get(Math.abs(literal))));
    for (const node of nodes) neighbours[node].push(neighbours.length);
    neighbours.push(nodes);
  }
  const points = freeLayout(neighbours);
  // Scaled to give every variable and clause about the same room, however dense the graph is.
  const [width, height] = [points.map(({ x }) => x), points.map(({ y }) => y)].map(
    (values) => Math.max(...values) - Math.min(...values) + 1,
  );
  const room = (3 * names.length + clauses.length) * PITCH ** 2;
  const scale = Math.max(1.2 * PITCH, Math.sqrt(room / (width * height)));
  const stretch = Math.max(1, (1.6 * height) / width);
  const places = points.map(({ x, y }) => ({ x: x * scale * stretch, y: y * scale }));
  pushApart(
    places,
    places.map((_, node) => (node < names.length ? PITCH / 2 : PITCH / 5)),
  );
  return {
    kind: "free",
    variables: new Map(names.map((name, node) => [name, places[node]])),
    items: clauses.map((literals, index) => ({ literals, at: places[names.length + index] })),
    captions: [],
  };
}

/** @param {number[][]} clauses */
export function literalCount(clauses) {
  return clauses.reduce((sum, clause) => sum + clause.length, 0);
}

/**
 * @param {number[][]} clauses
 * @param {number[]} [chosen] A search's choices in turn. Their pigeons and holes go first.
 * @returns {Figure | undefined} Nothing if the formula is too large to draw.
 */
export function figureOf(clauses, chosen = []) {
  const names = new Set();
  for (const clause of clauses) {
    for (const literal of clause) names.add(Math.abs(literal));
    if (names.size > LARGEST_GRID) return undefined;
  }
  const found = findPigeonhole(clauses, names.size);
  if (found) {
    const roost = sortRoost(clauses, found, chosen);
    if (literalCount(roost.others) <= MOST_LINES) {
      const figure = names.size <= LONGEST_ROW ? rowFigure(roost) : gridFigure(roost);
      return { ...figure, shape: { pigeons: found.pigeons.length, holes: found.holes.length } };
    }
  }
  const small = names.size + clauses.length <= LARGEST_FREE && literalCount(clauses) <= MOST_LINES;
  return small ? freeFigure(clauses, [...names]) : undefined;
}

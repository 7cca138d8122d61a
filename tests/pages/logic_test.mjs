// The parts of the pages' scripts that need no browser.

import assert from "node:assert/strict";
import { test } from "node:test";

import { figureOf } from "../../pages/common/figure.js";
import { Propagator } from "../../pages/common/propagation.js";
import { clauseState } from "../../pages/common/scene.js";
import { lemmaPositions, partsAround } from "../../pages/proof/lemma_layout.js";
import { BrokenProof, imagesOf, readProof } from "../../pages/proof/proof_file.js";
import { narrate } from "../../pages/run/narration.js";
import { decisionsAt, inTreeOrder, stepsOf } from "../../pages/run/steps.js";
import { atMostOne, disguised, pigeonhole } from "./formulas.mjs";

/** @import { TraceEvent } from "../../pages/run/steps.js" */

/** @param {Iterable<{x: number, y: number}>} points */
const distinctPoints = (points) => new Set([...points].map(({ x, y }) => `${x},${y}`)).size;

test("pigeonhole is recognised under any names, signs and order", () => {
  for (const holes of [1, 2, 3, 5, 6, 12]) {
    const figure = figureOf(disguised(pigeonhole(holes)));
    assert.deepEqual(figure?.shape, { pigeons: holes + 1, holes });
    assert.equal(distinctPoints(figure.variables.values()), holes * (holes + 1));
  }
});

test("a grid has a row for each pigeon and a column for each hole", () => {
  const clauses = disguised(pigeonhole(7));
  const figure = figureOf(clauses);
  for (const clause of clauses) {
    const axis = clause.length === 2 ? "x" : "y";
    const lines = new Set(
      clause.map((literal) => figure?.variables.get(Math.abs(literal))?.[axis]),
    );
    assert.deepEqual([...lines].map(Number.isFinite), [true]);
  }
});

test("functional pigeonhole keeps its shape, and the clauses that it adds", () => {
  const plain = pigeonhole(3);
  const clauses = disguised([...plain, ...plain.slice(-4).flatMap(atMostOne)]);
  const figure = figureOf(clauses);
  assert.deepEqual(figure?.shape, { pigeons: 4, holes: 3 });
  assert.equal(figure.items.length, clauses.length);
});

test("a hole that lacks a clause is not drawn as at most one", () => {
  assert.equal(figureOf(pigeonhole(7).slice(1))?.kind, "free");
});

test("the free layout lays a chain out from end to end, and a large formula has none", () => {
  /** @param {number} length */
  const chain = (length) => Array.from({ length }, (_, index) => [-(index + 1), index + 2]);
  const xs = [...(figureOf(chain(20))?.variables.values() ?? [])].map(({ x }) => x);
  const directions = xs.slice(1).map((x, index) => Math.sign(x - xs[index]));
  assert.equal(Math.abs(directions.reduce((sum, sign) => sum + sign)), 20);
  assert.equal(figureOf(chain(2000)), undefined);
});

test("the free layout keeps apart variables that are in the same clauses", () => {
  const clauses = Array.from({ length: 16 }, (_, bits) =>
    [1, 2, 3, 4].map((name) => (bits & (1 << (name - 1)) ? name : -name)),
  );
  const places = [...(figureOf(clauses)?.variables.values() ?? [])];
  const gaps = places.flatMap((one, index) =>
    places.slice(0, index).map(({ x, y }) => Math.hypot(one.x - x, one.y - y)),
  );
  assert.equal(gaps.filter((gap) => gap > 40).length, 6);
});

test("each wave of propagation is a tier, and monos come last", () => {
  const clauses = [[9], [-9, 8], [-1, 2], [-1, 3, 3], [-2, -3, 4], [5, 6], [-6, 7], [6, -7]];
  const { charges, newest } = new Propagator(clauses).propagate([{ literals: [1], chosen: true }]);
  const tiers = [...charges.values()].map(({ literal, tier, mono }) => [
    literal,
    mono ? "mono" : tier,
  ]);
  assert.equal(tiers.join(" "), "9,0 8,1 1,2 2,3 3,3 4,4 5,mono");
  assert.equal(newest, 2);
  assert.deepEqual([charges.get(1)?.chosen, charges.get(2)?.chosen], [true, undefined]);
});

test("one choice in pigeonhole 2 falsifies a clause", () => {
  const clauses = pigeonhole(2);
  const { charges } = new Propagator(clauses).propagate([{ literals: [1], chosen: true }]);
  const states = clauses.map((clause) => clauseState({ charges, marked: new Set() }, clause));
  assert.deepEqual(clauses[states.indexOf("conflict")], [-5, -6]);
});

test("the branches of searches that take turns are sorted into one tree", () => {
  /** @type {(kind: TraceEvent["kind"], branch: number, parent?: number) => TraceEvent} */
  const event = (kind, branch, parent = 0) => ({
    kind,
    branch,
    parent,
    literals: [branch],
    size: 1,
    count: 0,
  });
  const steps = stepsOf(
    [
      event("choice", 1),
      event("choice", 2),
      event("choice", 3, 1),
      event("conflict", 2),
      event("match", 3),
      event("symmetry", 3),
    ],
    3,
  );
  assert.deepEqual(
    inTreeOrder(steps).map(({ index }) => index),
    [0, 1, 3, 5, 6, 2, 4, 7],
  );
  assert.deepEqual(
    decisionsAt(steps[5]).flatMap(({ literals }) => literals),
    [1, 3],
  );
  assert.deepEqual(
    decisionsAt(steps[6]).flatMap(({ literals }) => literals),
    [1],
  );
  assert.deepEqual([steps[4].lap, steps[5].lap], [1, 2]);
});

/**
 * A proof in which each lemma uses the one before it.
 * @param {number} length
 * @param {object} [changes] To the formula's part.
 */
function chainProof(length, changes = {}) {
  /** @param {number} index */
  const part = (index) => ({
    variables: 1,
    clauses: [[1], [-1]],
    substitutions: [[1]],
    steps: [index === 0 ? [] : { clause: [], lemma: index - 1, substitution: 0 }],
  });
  const lemmas = Array.from({ length }, (_, index) => part(index));
  const formula = { ...part(length), ...changes };
  return JSON.stringify({ format: "ben-jose-proof", version: 1, lemmas, formula });
}

test("a use's permutations apply from left to right, and keep signs and constants", () => {
  const use = { clause: [], lemma: 0, substitution: 0, permutations: [0, 1] };
  const { parts } = readProof(
    chainProof(1, {
      substitutions: [[1, -2, false, 4]],
      permutations: JSON.parse("[[[1,2],[2,1]], [[2,-3],[3,-2]]]"),
      steps: [use],
    }),
  );
  assert.deepEqual(imagesOf(parts[1], use), [-3, -1, false, 4]);
});

test("a sum is a step that uses no lemma, and a run tells it in words", () => {
  const step = { clause: [], sum: [[1, -7]], modulus: 2 };
  const { parts } = readProof(
    chainProof(1, { steps: [step] }).replace('"version":1', '"version":2'),
  );
  assert.deepEqual([parts[1].steps, parts[1].uses], [[step], []]);
  /** @type {TraceEvent} */
  const event = { kind: "sum", branch: 0, parent: 0, literals: [], size: 0, count: 0, words: "so" };
  const told = narrate(/** @type {any} */ ({}), stepsOf([event], 3)[1]);
  assert.deepEqual(
    [told.title, told.text],
    ["Count at lap 1", "Constraints are added up, and so."],
  );
});

test("a broken proof is refused with the place of its fault", () => {
  /** @type {[string, RegExp][]} */
  const cases = [
    ["", /empty/],
    ["1 2 0\n0\n", /not JSON/],
    [chainProof(1).slice(0, -9), /cut short/],
    ["[]", /"format"/],
    [chainProof(1).replace('"version":1', '"version":3'), /version 3/],
    [chainProof(1, { clauses: [[1], [1, "x"]] }), /formula\.clauses\[1\]/],
    [chainProof(1, { substitutions: [] }), /formula\.steps\[0\]/],
    [chainProof(1, { steps: [{ clause: [], sum: [[1]] }] }), /formula\.steps\[0\]/],
    [chainProof(1, { steps: [[1]] }), /empty clause/],
    [chainProof(2).replace('"lemma":0', '"lemma":1'), /lemmas\[1\]\.steps\[0\]/],
  ];
  for (const [text, message] of cases) {
    assert.throws(
      () => readProof(text),
      (error) => error instanceof BrokenProof && message.test(error.message),
    );
  }
});

test("of very many lemmas the graph has those near the open one, each in its own place", () => {
  const { parts } = readProof(chainProof(20000));
  const shown = partsAround(parts, 500);
  assert.ok(shown.size < 200 && shown.has(450) && shown.has(550));
  assert.equal(distinctPoints(lemmaPositions(parts, shown).values()), shown.size);
});

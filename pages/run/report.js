// The run report: steps through one solve.

import { byId, showFigures, showSource } from "../common/dom.js";
import { Propagator } from "../common/propagation.js";
import { counted, numberText } from "../common/wording.js";
import { Controls } from "./controls.js";
import { FormulaPanel } from "./formula_panel.js";
import { narrate, tiersText } from "./narration.js";
import { SearchTree } from "./search_tree.js";
import { decisionsAt, stepsOf } from "./steps.js";

/** @import { Charge, Scene } from "../common/scene.js" */
/** @import { Run, Step } from "./steps.js" */

/** @param {Run} run */
function showSummary({ source, answer, counts, events }) {
  showSource(source, "run report");
  byId("answer").textContent = answer;
  byId("answer").className = answer;
  const milliseconds = counts.microseconds / 1000;
  showFigures([
    ["Variables", numberText(counts.variables)],
    ["Clauses", numberText(counts.clauses)],
    ["Laps", numberText(counts.laps)],
    ["Matches", numberText(counts.finds)],
    ["By symmetry", numberText(counts.symmetric)],
    ["Lemmas saved", numberText(counts.saved)],
    [
      "Time",
      milliseconds < 1000
        ? `${milliseconds.toFixed(1)} ms`
        : `${(milliseconds / 1000).toFixed(2)} s`,
    ],
  ]);
  if (counts.omitted > 0) {
    byId("tree-notice").textContent = `This leaves out ${counted(counts.omitted, "later step")}.`;
  } else if (events.length === 0) {
    byId("tree-notice").textContent = "The training search took no step in this run.";
  }
}

/**
 * @param {Run} run
 * @param {Step} step
 * @param {Map<number, Charge>} charges What propagation has set.
 * @returns {Scene}
 */
function sceneAt(run, { kind, event }, charges) {
  if (kind === "match" || kind === "saved" || kind === "part" || kind === "symmetry") {
    return { charges, mark: kind, marked: new Set(event?.literals.map(Math.abs)) };
  }
  if (kind === "answer" && run.answer === "unsatisfiable") {
    const core = run.whole ? run.core.map((index) => run.clauses[index]) : run.clauses;
    return { charges: new Map(), mark: "core", marked: new Set(core.flat().map(Math.abs)) };
  }
  if ((kind === "answer" || kind === "model") && run.model.length > 0) {
    const values = new Map(run.model.map((literal) => [Math.abs(literal), { literal }]));
    return { charges: values, marked: new Set() };
  }
  return { charges, marked: new Set() };
}

export function start() {
  /** @type {Run} */
  const run = JSON.parse(byId("data").textContent);
  showSummary(run);
  const steps = stepsOf(run.events, run.counts.variables);
  const propagator = new Propagator(run.clauses);
  const panel = new FormulaPanel(run);
  const tree = new SearchTree(byId("tree"), run, steps, (index) => controls.jump(index));
  const controls = new Controls(steps, (step) => {
    const { charges, newest } = propagator.propagate(decisionsAt(step));
    const { title, text } = narrate(run, step);
    const propagates = ["start", "choice", "remainder", "conflict"].includes(step.kind);
    byId("caption").className = step.kind === "answer" ? run.answer : step.kind;
    byId("step-title").textContent = title;
    byId("step-text").textContent = text;
    byId("step-tiers").textContent = propagates ? tiersText(charges, newest) : "";
    tree.show(step);
    panel.show(sceneAt(run, step, charges));
  });
  // A trained run makes no choice, and has one thing to show.
  const opening = steps.find(({ kind }) => kind === "match" || kind === "choice");
  controls.open(opening?.kind === "match" ? opening.index : 0);
}

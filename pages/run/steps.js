// Turns a run's trace into the steps that the page goes through.

/**
 * An event of library/training/run_trace.h, in the user's numbering.
 * @typedef {object} TraceEvent
 * @property {"choice" | "remainder" | "part" | "conflict" | "match" | "symmetry" | "deduction"
 *   | "saved" | "model" | "sum"} kind
 * @property {number} branch
 * @property {number} parent
 * @property {number[]} literals The first of them, if there are many.
 * @property {number} size How many there are.
 * @property {number} count
 * @property {"equal" | "variant" | "embedded" | "crowded" | "aligned"} [finder]
 * @property {string} [lemma]
 * @property {string} [words] Why a sum is false.
 */

/**
 * What library/pages/run_report.cpp puts in the page.
 * @typedef {object} Run
 * @property {string} source
 * @property {"unknown" | "satisfiable" | "unsatisfiable"} answer
 * @property {Record<"variables" | "clauses" | "core" | "laps" | "finds" | "saved" | "symmetric"
 *   | "microseconds" | "omitted", number>} counts
 * @property {boolean} whole Whether `clauses` is the formula. Otherwise it is the core, or its start.
 * @property {number[][]} clauses
 * @property {number[]} core The core's positions in the formula, as far as `clauses` has them.
 * @property {number[]} model Its true literals, if `whole`.
 * @property {TraceEvent[]} events
 */

/**
 * @typedef {object} Step
 * @property {number} index
 * @property {TraceEvent["kind"] | "start" | "answer"} kind
 * @property {TraceEvent} [event]
 * @property {Step} [above] The step that opened the branch in which this one happens.
 * @property {Step} [twin] For a symmetry, the step that opened the refuted branch.
 * @property {number} depth
 * @property {number} [lap] If the step ends one.
 */

/**
 * The start, a step for each event, and the answer.
 * @param {TraceEvent[]} events
 * @param {number} variables The formula's count. A part that has them all is no step.
 */
export function stepsOf(events, variables) {
  /** @type {Step} */
  const root = { index: 0, kind: "start", depth: 0 };
  const steps = [root];
  const branches = new Map([[0, root]]);
  let laps = 0;
  for (const event of events) {
    const { kind } = event;
    const opens = kind === "choice" || kind === "remainder" || kind === "part";
    // The event that opened the branch may be among those left out.
    const branch = branches.get(opens ? event.parent : event.branch) ?? root;
    if (kind === "part" && event.size === variables) {
      branches.set(event.branch, branch);
      continue;
    }
    const above = kind === "symmetry" ? (branch.above ?? root) : branch;
    /** @type {Step} */
    const step = { index: steps.length, kind, event, above, depth: above.depth + 1 };
    if (opens) branches.set(event.branch, step);
    if (kind === "symmetry") step.twin = branch;
    if (kind === "deduction") laps += event.count;
    if (kind === "conflict" || kind === "match" || kind === "sum") step.lap = ++laps;
    steps.push(step);
  }
  steps.push({ index: steps.length, kind: "answer", depth: 0 });
  return steps;
}

/**
 * The choices and remainders in force at `step`, from the root down.
 * @param {Step} step
 */
export function decisionsAt(step) {
  const decisions = [];
  for (let at = /** @type {Step | undefined} */ (step); at; at = at.above) {
    if (at.kind !== "choice" && at.kind !== "remainder") continue;
    decisions.push({ literals: at.event?.literals ?? [], chosen: at.kind === "choice" });
  }
  return decisions.reverse();
}

/**
 * Each step followed by all that are below it. Searches take turns, so time has another order.
 * @param {Step[]} steps
 */
export function inTreeOrder(steps) {
  /** @type {Step[][]} */
  const below = steps.map(() => []);
  /** @type {Step[]} */
  const pending = [];
  for (const step of [...steps].reverse())
    (step.above ? below[step.above.index] : pending).push(step);
  const ordered = [];
  for (let step = pending.pop(); step; step = pending.pop()) {
    ordered.push(step);
    for (const child of below[step.index]) pending.push(child);
  }
  return ordered;
}

// The words for each step: a label for the tree, and a title and a sentence for the caption.

import { counted, literalsText, numberText, shortName } from "../common/wording.js";

/** @import { Charge } from "../common/scene.js" */
/** @import { Run, Step, TraceEvent } from "./steps.js" */

/** @typedef {{sign: string, label: string, title: string, text: string}} Narration */

/** So many literals fit in a row of the tree, and in a title. */
const LABEL_LITERALS = 3;
const TITLE_LITERALS = 8;

const FINDER_STORIES = {
  equal: "What is left here is that lemma under other names.",
  variant: "What is left here is that lemma under other names, with further clauses.",
  embedded: "That lemma is embedded in the formula under other names.",
  crowded: "There are more clauses than at-most-one groups to satisfy them: a pigeonhole.",
  aligned: "That lemma refuted an earlier revision of the formula, and still holds in this one.",
};

/** @param {TraceEvent} event */
function eventLiterals({ literals, size }) {
  const shown = [...literals]
    .sort((one, other) => Math.abs(one) - Math.abs(other))
    .slice(0, TITLE_LITERALS);
  return (
    literalsText(shown) +
    (size > shown.length ? ` and ${numberText(size - shown.length)} more` : "")
  );
}

/**
 * @param {Step} step
 * @param {TraceEvent} event
 * @returns {Narration}
 */
function narrateEvent({ lap, twin }, event) {
  const literals = eventLiterals(event);
  const lemma = shortName(event.lemma ?? "");
  const variables = counted(event.size, "variable");
  const extent = `${counted(event.count, "clause")} over ${variables}`;
  switch (event.kind) {
    case "choice":
      return {
        sign: "▲",
        label: `choose ${literals}`,
        title: `Choose ${literals}`,
        text: "A new branch opens, and the choice propagates tier by tier.",
      };
    case "remainder":
      return {
        sign: "▸",
        label:
          event.size > LABEL_LITERALS
            ? `set ${numberText(event.size)} literals`
            : `set ${literals}`,
        title: `Set ${literals}`,
        text: "The opposite choices are refuted, so the search goes on with what remains.",
      };
    case "part":
      return {
        sign: "◐",
        label: `part of ${variables}`,
        title: `Take a part of ${variables}`,
        text: "The search goes on in this part alone. Refuting it refutes the branch.",
      };
    case "conflict":
      return {
        sign: "✕",
        label: "conflict",
        title: `Conflict at lap ${lap}`,
        text: "The literals that are set falsify a clause or contradict each other, which refutes the branch.",
      };
    case "match":
      return {
        sign: "★",
        label: `match ${lemma}`,
        title: `Match at lap ${lap}: lemma ${lemma}`,
        text: `${FINDER_STORIES[event.finder ?? "equal"]} Its ${extent} refute the branch with no search.`,
      };
    case "symmetry":
      return {
        sign: "≅",
        label:
          event.size > LABEL_LITERALS
            ? `skip ${numberText(event.size)} symmetric choices`
            : `skip ${literals}`,
        title: `Skip ${literals}`,
        text: `A symmetry maps each such choice onto the refuted branch${twin?.event ? ` of ${eventLiterals(twin.event)}` : ""}, so it needs no search.`,
      };
    case "deduction":
      return {
        sign: "⊢",
        label: `deduce, ${counted(event.count, "conflict")}`,
        title: "Deduce",
        text: `A clause-learning search answers this branch after ${counted(event.count, "conflict")}.`,
      };
    case "saved":
      return {
        sign: "◆",
        label: `save ${lemma}`,
        title: `Save lemma ${lemma}`,
        text: `The ${extent} that refuted this branch become a lemma, which matches under any names from now on.`,
      };
    case "sum":
      return {
        sign: "Σ",
        label: "count",
        title: `Count at lap ${lap}`,
        text: `Constraints are added up, and ${event.words}.`,
      };
    case "model":
      return {
        sign: "✓",
        label: "model",
        title: "A model",
        text: "This branch satisfies every clause.",
      };
  }
}

/**
 * @param {Run} run
 * @returns {Narration}
 */
function narrateAnswer({ answer, counts }) {
  const laps = `after ${counted(counts.laps, "lap")}`;
  const core = `The core, which the refutation used, is ${numberText(counts.core)} of the formula's ${counted(counts.clauses, "clause")}.`;
  const [title, text] = {
    unknown: [`No answer ${laps}`, "The run stopped at a limit, or was interrupted."],
    satisfiable: [`Satisfiable, ${laps}`, "The model was checked against every clause."],
    unsatisfiable: [`Unsatisfiable, ${laps}`, counts.core > 0 ? core : "Every branch is refuted."],
  }[answer];
  return { sign: "■", label: answer, title, text };
}

/**
 * @param {Run} run
 * @param {Step} step
 * @returns {Narration}
 */
export function narrate(run, step) {
  if (step.event) return narrateEvent(step, step.event);
  if (step.kind === "answer") return narrateAnswer(run);
  const { clauses, variables } = run.counts;
  return {
    sign: "●",
    label: "the formula",
    title: `The formula: ${counted(clauses, "clause")} over ${counted(variables, "variable")}`,
    text: "Step through the run with the buttons or the arrow keys, or click in the search tree.",
  };
}

/**
 * The first literals of each tier from `first` on.
 * @param {Map<number, Charge>} charges In the order of their tiers.
 * @param {number} first
 */
export function tiersText(charges, first) {
  /** @type {number[][]} */
  const tiers = [];
  for (const { literal, tier } of charges.values()) {
    if (tier !== undefined && tier >= first) (tiers[tier - first] ??= []).push(literal);
  }
  return tiers
    .slice(0, TITLE_LITERALS)
    .flatMap(
      (literals, after) => `tier ${first + after}: ${literalsText(literals, ", ", TITLE_LITERALS)}`,
    )
    .join("  ·  ");
}

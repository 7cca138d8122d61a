import { canDraw } from "../common/canvas.js";
import { button, byId, element, pressOnly } from "../common/dom.js";
import { figureOf } from "../common/figure.js";
import { FormulaDrawing } from "../common/formula_drawing.js";
import { pagedTable } from "../common/paged_table.js";
import { Propagator } from "../common/propagation.js";
import { emptyScene } from "../common/scene.js";
import {
  bigNumberText,
  clauseText,
  counted,
  literalsText,
  literalText,
  LONGEST_LIST,
  numberText,
} from "../common/wording.js";
import { allClauses, clauseCount, imagesOf, partTitle, stepClause } from "./proof_file.js";

/** @import { Figure } from "../common/figure.js" */
/** @import { Part, Proof, Use } from "./proof_file.js" */

/** No figure has more clauses than pigeonhole 50's 63,801, so larger groups are not written out. */
const MOST_DRAWN_CLAUSES = 70000;

/**
 * @param {Part} part
 * @param {Figure | undefined} figure
 */
function partFacts(part, figure) {
  const shape = figure?.shape;
  const size = `${counted(clauseCount(part), "clause")} over ${counted(part.variables, "variable")}`;
  const story = shape
    ? `: ${counted(shape.pigeons, "pigeon")} in ${counted(shape.holes, "hole")}`
    : "";
  const leaves = part.treeSize === "1" ? "one leaf" : `${bigNumberText(part.treeSize)} leaves`;
  const skipped = part.treeSize ? ` Each use of it skips a search tree of ${leaves}.` : "";
  return `${size}${story}, refuted in ${counted(part.steps.length, "step")}.${skipped}`;
}

/** One lemma, or the formula: its drawing, and its steps, clauses, uses and users. */
export class PartPanel {
  /**
   * @param {Proof} proof
   * @param {number} index
   * @param {(index: number) => void} select
   */
  constructor(proof, index, select) {
    this.proof = proof;
    this.part = proof.parts[index];
    this.select = select;
    const { part } = this;
    const size = clauseCount(part);
    const figure = canDraw() && size <= MOST_DRAWN_CLAUSES ? figureOf(allClauses(part)) : undefined;
    byId("part-title").textContent = partTitle(proof, index);
    byId("part-name").textContent = part.name;
    byId("part-facts").textContent =
      partFacts(part, figure) + (canDraw() && !figure ? " It is too large to draw." : "");
    byId("use").textContent = "";
    byId("part-figure").hidden = !figure;
    byId("key-folded").hidden = figure?.kind !== "grid";
    this.showTabs([
      ["Steps", part.steps.length, () => this.stepTable(part.steps.length, (row) => row)],
      ["Clauses", size, () => this.clauseTable()],
      ["Uses", part.uses.length, () => this.stepTable(part.uses.length, (row) => part.uses[row])],
      ["Used by", part.users.size, () => this.userTable()],
    ]);
    this.drawing = figure && new FormulaDrawing(byId("part-drawing"), figure, emptyScene());
  }

  destroy() {
    this.drawing?.destroy();
  }

  /**
   * @private
   * @param {[name: string, count: number, table: () => HTMLElement][]} tabs
   */
  showTabs(tabs) {
    /** @type {HTMLElement[]} */
    const buttons = tabs.map(([name, count, table], index) =>
      button(`${name} (${numberText(count)})`, () => {
        pressOnly(buttons, buttons[index]);
        byId("part-table").replaceChildren(table());
      }),
    );
    byId("tabs").replaceChildren(...buttons);
    buttons[0].click();
  }

  /**
   * @private
   * @param {number} index
   */
  link(index) {
    return button(partTitle(this.proof, index), () => this.select(index), "link");
  }

  /**
   * @private
   * @param {number} length
   * @param {(row: number) => number} positionOf
   */
  stepTable(length, positionOf) {
    return pagedTable(["Step", "Clause", "Follows by", ""], length, (row) => {
      const position = positionOf(row);
      const step = this.part.steps[position];
      const cells = [`${position}`, clauseText(stepClause(step))];
      if (Array.isArray(step)) return [...cells, "unit propagation", ""];
      if ("sum" in step) {
        const modulo = step.modulus ? `, modulo ${step.modulus}` : "";
        return [...cells, `a sum of ${counted(step.sum.length, "fact")}${modulo}`, ""];
      }
      const symmetries = step.permutations?.length ?? 0;
      const moved =
        symmetries > 0 ? `, moved by ${counted(symmetries, "symmetry", "symmetries")}` : "";
      return [
        ...cells,
        element("span", "", this.link(step.lemma), moved),
        button("Show the use", () => this.showUse(step, position), "link"),
      ];
    });
  }

  /** @private */
  clauseTable() {
    const { clauses, groups } = this.part;
    return pagedTable(["Clause", "Literals"], clauses.length + groups.length, (row) =>
      row < clauses.length
        ? [`${row}`, clauseText(clauses[row])]
        : ["group", `at most one of ${literalsText(groups[row - clauses.length])}`],
    );
  }

  /** @private */
  userTable() {
    const users = [...this.part.users];
    return pagedTable(["Part", "Uses it in"], users.length, (row) => [
      this.link(users[row][0]),
      counted(users[row][1], "step"),
    ]);
  }

  /**
   * Prints the use's whole substitution, and shows its choices, what they propagate and its image in the drawing.
   * @private
   * @param {Use} use
   * @param {number} position
   */
  showUse(use, position) {
    const images = imagesOf(this.part, use);
    const choices = use.clause.map((literal) => -literal);
    const pairs = images
      .slice(0, LONGEST_LIST)
      .map(
        (image, index) => `${index + 1}→${typeof image === "boolean" ? image : literalText(image)}`,
      );
    if (images.length > pairs.length)
      pairs.push(`and ${numberText(images.length - pairs.length)} more`);
    const premise = choices.length > 0 ? `With ${literalsText(choices)} chosen, the` : "The";
    byId("use").replaceChildren(
      element("b", "", `Step ${position}. `),
      `${premise} clauses of lemma ${use.lemma} follow under ${pairs.join(", ")}.`,
    );
    if (!this.drawing) return;
    const decisions = choices.length > 0 ? [{ literals: choices, chosen: true }] : [];
    this.drawing.show({
      charges: new Propagator(allClauses(this.part)).propagate(decisions).charges,
      marked: new Set(
        images.flatMap((image) => (typeof image === "boolean" ? [] : Math.abs(image))),
      ),
      mark: "match",
    });
  }
}

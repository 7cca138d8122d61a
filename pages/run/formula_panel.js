import { canDraw, whyNoDrawing } from "../common/canvas.js";
import { button, byId, element, pressOnly } from "../common/dom.js";
import { figureOf } from "../common/figure.js";
import { FormulaDrawing } from "../common/formula_drawing.js";
import { pagedTable } from "../common/paged_table.js";
import { clauseState, emptyScene, valueOf } from "../common/scene.js";
import { clauseText, counted, literalText, numberText, LONGEST_LIST } from "../common/wording.js";

/** @import { Figure } from "../common/figure.js" */
/** @import { Scene } from "../common/scene.js" */
/** @import { Run } from "./steps.js" */

/**
 * The formula or its core.
 * @typedef {object} Subject
 * @property {"Formula" | "Core"} name
 * @property {number[][]} clauses Those that the page has.
 * @property {number} size
 * @property {(index: number) => number} position In the user's file, from 0.
 * @property {Figure} [figure]
 */

/**
 * @param {Run} run
 * @returns {Subject[]} At least one.
 */
function subjectsOf({ whole, clauses, core, counts, events }) {
  const chosen = events.filter(({ kind }) => kind === "choice").flatMap(({ literals }) => literals);
  /** @type {Subject[]} */
  const subjects = [];
  if (whole || counts.core === 0) {
    subjects.push({ name: "Formula", clauses, size: counts.clauses, position: (index) => index });
  }
  if (counts.core > 0 && !(whole && counts.core === counts.clauses)) {
    const used = whole ? core.map((index) => clauses[index]) : clauses;
    subjects.push({
      name: "Core",
      clauses: used,
      size: counts.core,
      position: (index) => core[index],
    });
  }
  for (const subject of subjects) {
    const complete = subject.clauses.length === subject.size;
    if (canDraw() && complete && subject.size > 0)
      subject.figure = figureOf(subject.clauses, chosen);
  }
  return subjects;
}

/**
 * @param {Scene} scene
 * @param {number[]} clause
 */
function colouredClause({ charges }, clause) {
  if (clause.length === 0 || clause.length > LONGEST_LIST) return clauseText(clause);
  const parts = clause.flatMap((literal) => [
    " ∨ ",
    element("span", valueOf(charges, literal), literalText(literal)),
  ]);
  return element("div", "", ...parts.slice(1));
}

/** Shows a scene on the formula or its core, as a drawing or as a table. */
export class FormulaPanel {
  /** @param {Run} run */
  constructor(run) {
    this.subjects = subjectsOf(run);
    this.scene = emptyScene();
    /** @type {FormulaDrawing | undefined} */
    this.drawing = undefined;
    /** Where the table stands, so that it stays there from step to step. */
    this.bookmark = { first: 0 };
    this.subjectButtons = this.subjects.map((subject) =>
      button(subject.name, () => this.open(subject, true)),
    );
    this.drawingButton = button("Drawing", () => this.open(this.subject, true));
    this.tableButton = button("Table", () => this.open(this.subject, false));
    if (this.subjects.length > 1) byId("subjects").append(...this.subjectButtons);
    byId("views").append(this.drawingButton, this.tableButton);
    /** @type {Subject} */
    this.subject =
      this.subjects.find(({ figure }) => figure?.shape) ??
      this.subjects.find(({ figure }) => figure) ??
      this.subjects[canDraw() ? this.subjects.length - 1 : 0];
    this.open(this.subject, true);
  }

  /** @param {Scene} scene */
  show(scene) {
    this.scene = scene;
    if (this.drawing) this.drawing.show(scene);
    else byId("stage").replaceChildren(this.table());
  }

  /**
   * @private
   * @param {Subject} subject
   * @param {boolean} drawn If it can be.
   */
  open(subject, drawn) {
    this.subject = subject;
    this.bookmark = { first: 0 };
    const figure = drawn ? subject.figure : undefined;
    const shape = subject.figure?.shape;
    byId("subject").textContent = subject.name;
    byId("shape").textContent =
      counted(subject.size, "clause") +
      (shape ? `: ${counted(shape.pigeons, "pigeon")} in ${counted(shape.holes, "hole")}` : "");
    byId("notice").textContent = this.notice();
    byId("legend").hidden = !figure;
    byId("key-folded").hidden = figure?.kind !== "grid";
    this.drawingButton.disabled = !subject.figure;
    pressOnly(this.subjectButtons, this.subjectButtons[this.subjects.indexOf(subject)]);
    pressOnly(
      [this.drawingButton, this.tableButton],
      figure ? this.drawingButton : this.tableButton,
    );
    this.drawing?.destroy();
    this.drawing = figure && new FormulaDrawing(byId("stage"), figure, this.scene);
    if (!figure) this.show(this.scene);
  }

  /** @private */
  notice() {
    const { name, clauses, size, figure } = this.subject;
    const { name: firstName, figure: firstFigure } = this.subjects[0];
    const sentences = [];
    if (!canDraw()) sentences.push(whyNoDrawing());
    else if (!figure && size > 0) sentences.push(`The ${name.toLowerCase()} is too large to draw.`);
    else if (name === "Core" && !(firstName === "Formula" && firstFigure)) {
      sentences.push(
        "The formula is too large to draw. This is its core: the clauses that the refutation used.",
      );
    }
    if (clauses.length === 0 && size > 0) sentences.push("The page holds none of its clauses.");
    else if (clauses.length < size)
      sentences.push(`The page has its first ${counted(clauses.length, "clause")}.`);
    return sentences.join(" ");
  }

  /** @private */
  table() {
    const { clauses, position } = this.subject;
    /** @param {number} index */
    const cellsOf = (index) => {
      const state = clauseState(this.scene, clauses[index]);
      return [
        numberText(position(index) + 1),
        colouredClause(this.scene, clauses[index]),
        state === "open" ? "" : element("span", `chip ${state}`, state),
      ];
    };
    return pagedTable(["Clause", "Literals", "State"], clauses.length, cellsOf, this.bookmark);
  }
}

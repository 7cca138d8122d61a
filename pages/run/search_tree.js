import { button, element } from "../common/dom.js";
import { narrate } from "./narration.js";
import { inTreeOrder } from "./steps.js";

/** @import { Run, Step } from "./steps.js" */

/** In pixels: one level of a shallow tree, and all levels of a deep one, which leave room for text. */
const LEVEL_INDENT = 18;
const DEEPEST_INDENT = 130;
/** Lines to the parents that are closer than this run together, and are left out. */
const LEAST_LINED_INDENT = 5;

/** The search tree, with a row to click for each step. It needs no drawing library. */
export class SearchTree {
  /**
   * @param {HTMLElement} host
   * @param {Run} run
   * @param {Step[]} steps
   * @param {(index: number) => void} goTo
   */
  constructor(host, run, steps, goTo) {
    const deepest = steps.reduce((depth, step) => Math.max(depth, step.depth), 1);
    const indent = Math.min(LEVEL_INDENT, DEEPEST_INDENT / deepest);
    host.style.setProperty("--indent", `${indent}px`);
    host.classList.toggle("crowded", indent < LEAST_LINED_INDENT);
    /** @type {HTMLElement[]} By step. */
    this.rows = [];
    /** @type {number[]} */
    const places = [];
    inTreeOrder(steps).forEach((step, place) => {
      const { sign, label, title } = narrate(run, step);
      const classes = `row ${step.kind} ${step.kind === "answer" ? run.answer : ""}`;
      const row = button(element("i", "", sign), () => goTo(step.index), classes);
      row.append(element("span", "", label));
      if (step.lap) row.append(element("small", "", `lap ${step.lap}`));
      row.title = title;
      // The arrow keys reach every row, so Tab need not stop at thousands of them.
      row.tabIndex = -1;
      places[step.index] = place;
      row.style.setProperty("--depth", `${step.depth}`);
      row.style.setProperty("--rise", `${place - places[step.above?.index ?? step.index]}`);
      this.rows[step.index] = row;
      host.append(row);
    });
    this.current = this.rows[0];
  }

  /** @param {Step} step */
  show(step) {
    this.current.removeAttribute("aria-current");
    this.current = this.rows[step.index];
    this.current.setAttribute("aria-current", "step");
    this.current.scrollIntoView({ block: "nearest" });
  }
}

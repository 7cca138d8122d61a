// Draws a figure as the paper does. Circles are variables and small rectangles clauses. A line is
// solid for a positive literal and dashed for a negative one, and the lines of a false variable
// swap styles, so that solid then means true.

import { colour, drawGraph, fitGraph } from "./canvas.js";
import { clauseState, emptyScene, valueOf } from "./scene.js";
import { clauseText, literalsText } from "./wording.js";

/** @import cytoscape from "cytoscape" */
/** @import { Figure, Item } from "./figure.js" */
/** @import { Scene } from "./scene.js" */

/** Text smaller than this on the screen cannot be read, and is slow to draw. */
const SMALLEST_TEXT = 5;

/**
 * @param {string} mark
 * @returns {cytoscape.StylesheetJson}
 */
function markStyle(mark) {
  const strong = colour(mark);
  const ring = { "border-color": strong, "border-width": 3 };
  return [
    { selector: `.variable.${mark}`, style: ring },
    { selector: `.variable.open.${mark}`, style: { "background-color": colour(`${mark}-tint`) } },
    { selector: `.clause.${mark}`, style: { "background-color": strong, "border-color": strong } },
    { selector: `edge.${mark}`, style: { "line-color": strong, width: 2.5, "z-index": 2 } },
  ];
}

/** @returns {cytoscape.StylesheetJson} */
function formulaStyle() {
  const ink = colour("ink");
  /** @type {cytoscape.Css.Node} */
  const text = {
    label: "data(label)",
    color: ink,
    "text-valign": "center",
    "text-wrap": "wrap",
    "min-zoomed-font-size": SMALLEST_TEXT,
  };
  /** @type {(fill: string, border: string) => cytoscape.Css.Node} */
  const filled = (fill, border) => ({ "background-color": fill, "border-color": border });
  return [
    { selector: "node", style: { ...filled("white", ink), "border-width": 1.5 } },
    { selector: ".variable", style: { ...text, width: 38, height: 38, "font-size": 15 } },
    { selector: ".variable.small", style: { "font-size": 12 } },
    {
      selector: ".variable.true",
      style: { ...filled(colour("true"), colour("true")), color: "white" },
    },
    { selector: ".variable.false", style: filled(colour("false-tint"), colour("false")) },
    {
      selector: ".clause",
      style: { ...filled(ink, ink), shape: "rectangle", width: 16, height: 9 },
    },
    {
      selector: ".clause.folded",
      style: { ...text, color: "white", "font-size": 13, width: 32, height: 20 },
    },
    { selector: ".clause.satisfied", style: filled(colour("faint"), colour("faint")) },
    {
      selector: ".caption",
      style: {
        ...text,
        color: colour("quiet"),
        "font-size": "data(size)",
        "background-opacity": 0,
        "border-width": 0,
        events: "no",
      },
    },
    {
      selector: ".choice",
      style: {
        ...filled(ink, "white"),
        shape: "triangle",
        width: 22,
        height: 20,
        "z-index": 9,
        events: "no",
      },
    },
    {
      selector: "edge",
      style: { "curve-style": "straight", width: 1.4, "line-color": colour("line"), "z-index": 1 },
    },
    { selector: "edge[?beneath]", style: { "target-endpoint": "180deg" } },
    { selector: "edge.dashed", style: { "line-style": "dashed", "line-dash-pattern": [5, 4] } },
    { selector: "edge.false", style: { "line-color": colour("false") } },
    { selector: "edge.satisfied", style: { "line-color": colour("faint"), "z-index": 0 } },
    { selector: "edge.satisfied.true", style: { "line-color": colour("true-tint") } },
    ...["match", "saved", "part", "symmetry", "core", "conflict"].flatMap(markStyle),
  ];
}

/**
 * @param {Item} item
 * @param {number} index
 * @returns {cytoscape.ElementDefinition[]}
 */
function itemElements({ literals, at, folded, threaded, beneath }, index) {
  const id = `c${index}`;
  const lines = literals.map((literal, place) => ({
    data: {
      id: `${id}-${place}`,
      source: threaded && place > 0 ? `v${Math.abs(literals[place - 1])}` : id,
      target: `v${Math.abs(literal)}`,
      beneath,
    },
  }));
  const hint = folded
    ? `At most one of ${literalsText(literals.map((literal) => -literal))}`
    : clauseText(literals);
  return [{ data: { id, hint, label: "≤1" }, position: { ...at } }, ...lines];
}

export class FormulaDrawing {
  /**
   * @param {HTMLElement} host
   * @param {Figure} figure
   */
  constructor(host, figure) {
    this.figure = figure;
    /** Each element's classes. Restyling is the slow part, so only changes reach the graph. */
    this.classes = new Map();
    const size = 16 + figure.variables.size ** 0.5 / 2;
    this.graph = drawGraph(
      host,
      [
        ...[...figure.variables].map(([name, at]) => ({
          data: { id: `v${name}`, label: `${name}`, hint: `Variable ${name}` },
          position: { ...at },
        })),
        ...figure.items.flatMap(itemElements),
        ...figure.captions.map(({ text, at }) => ({
          data: { label: text, size },
          position: { ...at },
          classes: "caption",
        })),
      ],
      formulaStyle(),
    );
    this.graph.on("mouseover", "node", (event) => (host.title = event.target.data("hint")));
    this.graph.on("mouseout", "node", () => (host.title = ""));
    this.show(emptyScene());
    fitGraph(this.graph);
  }

  /** @param {Scene} scene */
  show(scene) {
    this.graph.batch(() => {
      this.graph.remove(".choice");
      for (const name of this.figure.variables.keys()) this.showVariable(scene, name);
      this.figure.items.forEach((item, index) => this.showItem(scene, item, index));
    });
  }

  destroy() {
    this.graph.destroy();
  }

  /**
   * @private
   * @param {Scene} scene
   * @param {number} name
   */
  showVariable({ charges, marked, mark }, name) {
    const charge = charges.get(name);
    let label = `${name}`;
    if (charge?.tier !== undefined) label += `\nt${charge.tier}`;
    if (charge?.mono) label += "\nm";
    const node = this.graph.getElementById(`v${name}`);
    if (node.data("label") !== label) node.data("label", label);
    const classes = ["variable", valueOf(charges, name)];
    if (label.length > 3) classes.push("small");
    if (mark && marked.has(name)) classes.push(mark);
    this.setClasses(`v${name}`, classes);
    if (charge?.chosen) {
      const { x, y } = node.position();
      this.graph.add({ data: {}, classes: "choice", position: { x: x - 19, y: y - 22 } });
    }
  }

  /**
   * @private
   * @param {Scene} scene
   * @param {Item} item
   * @param {number} index
   */
  showItem(scene, { literals, folded }, index) {
    const state = clauseState(scene, literals, folded);
    this.setClasses(`c${index}`, folded ? ["clause", "folded", state] : ["clause", state]);
    literals.forEach((literal, place) => {
      const value = valueOf(scene.charges, literal);
      const dashed = value === "open" ? literal < 0 : value === "false";
      const outsideMark = state === scene.mark && !scene.marked.has(Math.abs(literal));
      const classes = [value, dashed ? "dashed" : "solid", outsideMark ? "open" : state];
      this.setClasses(`c${index}-${place}`, classes);
    });
  }

  /**
   * @private
   * @param {string} id
   * @param {string[]} classes
   */
  setClasses(id, classes) {
    const text = classes.join(" ");
    if (this.classes.get(id) === text) return;
    this.classes.set(id, text);
    this.graph.getElementById(id).classes(text);
  }
}

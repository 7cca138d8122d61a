// Draws a figure as the paper does. Circles are variables and small rectangles clauses. A line is
// solid for a positive literal and dashed for a negative one, and the lines of a false variable
// swap styles, so that solid then means true.

import { colour, drawGraph } from "./canvas.js";
import { clauseState, valueOf } from "./scene.js";
import { clauseText, literalsText, literalText } from "./wording.js";

/** @import cytoscape from "cytoscape" */
/** @import { Figure } from "./figure.js" */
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
    {
      selector: ".variable",
      style: { ...text, width: 38, height: 38, "font-size": 15, "z-index": 3 },
    },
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
 * @param {Figure} figure
 * @returns {cytoscape.ElementDefinition[]}
 */
function figureElements({ variables, items, captions, negated, bare }) {
  const circles = [...variables].map(([name, at]) => ({
    data: { id: `v${name}`, hint: negated?.has(name) ? `Literal ¬${name}` : `Variable ${name}` },
    position: { ...at },
  }));
  const clauses = items.flatMap(({ literals, at, folded, threaded, beneath }, index) => {
    const id = `c${index}`;
    const lines = (bare ? [] : literals).map((literal, place) => ({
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
    return [{ data: { id, hint }, position: { ...at } }, ...lines];
  });
  const size = 16 + Math.sqrt(variables.size);
  const words = captions.map(({ text, at }, index) => ({
    data: { id: `caption${index}`, label: text, size },
    position: { ...at },
    classes: "caption",
  }));
  return [...circles, ...clauses, ...words];
}

/** @typedef {{classes: string, label: string}} Look */

/**
 * How each element looks in a scene, by its id.
 * @param {Figure} figure
 * @param {Scene} scene
 */
function looksOf({ variables, items, negated, bare }, scene) {
  /** @type {Map<string, Look>} */
  const looks = new Map();
  /** @type {(id: string, classes: (string | false | undefined)[], label?: string) => void} */
  const add = (id, classes, label = "") => {
    // cytoscape.js compares lists of classes by their length, so a repeat can hide a change.
    const distinct = new Set(classes.filter(Boolean));
    looks.set(id, { classes: [...distinct].join(" "), label: bare ? "" : label });
  };
  /** @param {number} name */
  const circleOf = (name) => (negated?.has(name) ? -name : name);

  for (const name of variables.keys()) {
    const charge = scene.charges.get(name);
    let label = literalText(circleOf(name));
    if (charge?.tier !== undefined) label += `\nt${charge.tier}`;
    if (charge?.mono) label += "\nm";
    const value = valueOf(scene.charges, circleOf(name));
    const mark = scene.marked.has(name) && scene.mark;
    const small = label.length > 3 || label.includes("\n");
    add(`v${name}`, ["variable", value, small && "small", mark], label);
  }
  items.forEach(({ literals, folded }, index) => {
    const state = clauseState(scene, literals, folded);
    add(`c${index}`, ["clause", folded && "folded", state], folded ? "≤1" : "");
    (bare ? [] : literals).forEach((literal, place) => {
      const name = Math.abs(literal);
      const value = valueOf(scene.charges, literal);
      const dashed = value === "open" ? literal !== circleOf(name) : value === "false";
      const outsideMark = state === scene.mark && !scene.marked.has(name);
      add(`c${index}-${place}`, [value, dashed ? "dashed" : "solid", !outsideMark && state]);
    });
  });
  return looks;
}

export class FormulaDrawing {
  /**
   * @param {HTMLElement} host
   * @param {Figure} figure
   * @param {Scene} scene The first to show.
   */
  constructor(host, figure, scene) {
    this.figure = figure;
    /** Restyling is the slow part, so only changes to these reach the graph. */
    this.looks = looksOf(figure, scene);
    const elements = figureElements(figure).map((element) => {
      const look = this.looks.get(String(element.data.id));
      if (!look) return element;
      return { ...element, data: { ...element.data, label: look.label }, classes: look.classes };
    });
    this.graph = drawGraph(host, elements, formulaStyle());
    this.graph.on("mouseover", "node", (event) => (host.title = event.target.data("hint")));
    this.graph.on("mouseout destroy", () => (host.title = ""));
    this.markChoices(scene);
  }

  /** @param {Scene} scene */
  show(scene) {
    const looks = looksOf(this.figure, scene);
    this.graph.batch(() => {
      for (const [id, { classes, label }] of looks) {
        const before = this.looks.get(id);
        if (before?.classes !== classes) this.graph.getElementById(id).classes(classes);
        if (before?.label !== label) this.graph.getElementById(id).data("label", label);
      }
      this.markChoices(scene);
    });
    this.looks = looks;
  }

  destroy() {
    this.graph.destroy();
  }

  /**
   * @private
   * @param {Scene} scene
   */
  markChoices({ charges }) {
    this.graph.remove(".choice");
    for (const [name, { x, y }] of this.figure.variables) {
      if (!charges.get(name)?.chosen) continue;
      this.graph.add({ data: {}, classes: "choice", position: { x: x - 19, y: y - 22 } });
    }
  }
}

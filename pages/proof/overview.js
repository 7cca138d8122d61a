import { canDraw, colour, drawGraph, whyNoDrawing } from "../common/canvas.js";
import { button, byId, pressOnly } from "../common/dom.js";
import { pagedTable } from "../common/paged_table.js";
import { numberText } from "../common/wording.js";
import { lemmaPositions, partsAround } from "./lemma_layout.js";
import { clauseCount, partTitle } from "./proof_file.js";

/** @import cytoscape from "cytoscape" */
/** @import { Point } from "../common/free_layout.js" */
/** @import { Proof } from "./proof_file.js" */

/** @returns {cytoscape.StylesheetJson} */
function lemmaStyle() {
  const [ink, line, match] = ["ink", "line", "match"].map(colour);
  return [
    {
      selector: "node",
      style: {
        label: "data(label)",
        width: "data(size)",
        height: "data(size)",
        color: ink,
        "font-size": 16,
        "text-valign": "center",
        "background-color": colour("saved-tint"),
        "border-color": colour("saved"),
        "border-width": 2,
      },
    },
    {
      selector: ".formula",
      style: {
        shape: "round-rectangle",
        width: 80,
        height: 38,
        "background-color": colour("paper"),
        "border-color": ink,
      },
    },
    {
      selector: "node.open",
      style: { "background-color": ink, "border-color": ink, color: "white" },
    },
    {
      selector: "edge",
      style: {
        label: "data(label)",
        width: 1.5,
        color: colour("quiet"),
        "font-size": 12,
        "text-background-color": "white",
        "text-background-opacity": 1,
        "curve-style": "unbundled-bezier",
        "control-point-distances": "data(bend)",
        "line-color": line,
        "target-arrow-color": line,
        "target-arrow-shape": "triangle",
      },
    },
    {
      selector: "edge.open",
      style: { width: 2.5, "line-color": match, "target-arrow-color": match },
    },
  ];
}

/**
 * How far an arrow curves. One that would run through other lemmas goes round them.
 * @param {Point} from
 * @param {Point} to
 * @param {Point[]} all
 */
function bendOf(from, to, all) {
  const clearance = 30;
  /** @type {(one: Point, other: Point) => number} */
  const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);
  const length = distance(from, to);
  const blocked = all.some(
    (at) =>
      at !== from && at !== to && distance(from, at) + distance(at, to) < length + clearance / 4,
  );
  return blocked ? 2 * clearance + length / 10 : 0;
}

/**
 * @param {Proof} proof
 * @param {Set<number>} shown
 * @returns {cytoscape.ElementDefinition[]}
 */
function lemmaElements({ parts }, shown) {
  const positions = lemmaPositions(parts, shown);
  const all = [...positions.values()];
  const largest = Math.max(
    1,
    ...[...shown].map((index) => (parts[index].name ? clauseCount(parts[index]) : 0)),
  );
  return [...positions].flatMap(([index, at]) => {
    const formula = index === parts.length - 1;
    const size = 32 + 24 * Math.sqrt(Math.min(1, clauseCount(parts[index]) / largest));
    const node = {
      data: { id: `${index}`, label: formula ? "Formula" : `${index}`, size },
      position: { ...at },
      classes: formula ? "formula" : "",
    };
    const arrows = [...parts[index].used].flatMap(([lemma, times]) => {
      const to = positions.get(lemma);
      if (!to) return [];
      const label = times > 1 ? `×${times}` : "";
      return { data: { source: `${index}`, target: `${lemma}`, label, bend: bendOf(at, to, all) } };
    });
    return [node, ...arrows];
  });
}

/** All lemmas of a proof, as a graph or as a table. */
export class Overview {
  /**
   * @param {Proof} proof
   * @param {(index: number) => void} select
   */
  constructor(proof, select) {
    this.proof = proof;
    this.select = select;
    this.selected = proof.parts.length - 1;
    /** @type {cytoscape.Core | undefined} */
    this.graph = undefined;
    this.buttons = [
      button("Graph", () => this.showGraph()),
      button("Table", () => this.showTable()),
    ];
    this.buttons[0].disabled = !canDraw();
    byId("overviews").replaceChildren(...this.buttons);
    if (canDraw()) this.showGraph();
    else this.showTable();
  }

  /** @param {number} index */
  show(index) {
    this.selected = index;
    if (this.graph && this.graph.nodes().length < this.proof.parts.length) this.showGraph();
    else this.highlight();
  }

  destroy() {
    this.graph?.destroy();
    this.graph = undefined;
  }

  /** @private */
  highlight() {
    this.graph?.elements().removeClass("open");
    this.graph
      ?.getElementById(`${this.selected}`)
      .addClass("open")
      .outgoers("edge")
      .addClass("open");
  }

  /**
   * @private
   * @param {boolean} drawn
   * @param {string} notice
   */
  prepare(drawn, notice) {
    this.destroy();
    pressOnly(this.buttons, this.buttons[drawn ? 0 : 1]);
    byId("overview-legend").hidden = !drawn;
    byId("overview-notice").textContent = notice;
  }

  /** @private */
  showGraph() {
    const { parts } = this.proof;
    const shown = partsAround(parts, this.selected);
    let notice = "";
    if (parts.length === 1)
      notice = "This proof uses no lemma: every step follows by unit propagation.";
    if (shown.size < parts.length)
      notice = "These are the lemmas nearest to the open one. The table has them all.";
    this.prepare(true, notice);
    this.graph = drawGraph(byId("overview"), lemmaElements(this.proof, shown), lemmaStyle());
    // Selecting may replace this graph, which must not happen inside its own handler.
    this.graph.on("tap", "node", ({ target }) =>
      setTimeout(() => this.select(Number(target.id()))),
    );
    this.highlight();
  }

  /** @private */
  showTable() {
    this.prepare(false, canDraw() ? "" : whyNoDrawing());
    const { parts } = this.proof;
    const table = pagedTable(["Part", "Variables", "Clauses", "Steps"], parts.length, (row) => {
      const index = parts.length - 1 - row;
      const part = parts[index];
      return [
        button(partTitle(this.proof, index), () => this.select(index), "link"),
        ...[part.variables, clauseCount(part), part.steps.length].map(numberText),
      ];
    });
    byId("overview").replaceChildren(table);
  }
}

// The pages' one door to cytoscape.js, which a build may lack.

import { element } from "./dom.js";

/** @import cytoscape from "cytoscape" */

/** @param {string} name A colour of the style sheet, so that drawings and legends agree. */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** @returns {typeof cytoscape | undefined} */
function drawingLibrary() {
  return Reflect.get(window, "cytoscape");
}

export function canDraw() {
  return drawingLibrary() !== undefined;
}

export function whyNoDrawing() {
  return (
    "There is no drawing, because Ben-Jose was built without cytoscape.js. " +
    "Run CMake again with npm on the path and a network, and rebuild."
  );
}

/** Fitting a few nodes to the screen would blow them up beyond this. */
const LARGEST_FIT = 1.5;
const FIT_MARGIN = 20;

/** @param {cytoscape.Core} graph */
function fitGraph(graph) {
  graph.resize().fit(undefined, FIT_MARGIN);
  if (graph.zoom() > LARGEST_FIT) graph.zoom(LARGEST_FIT).center();
}

/**
 * Replaces what `host` holds with a graph that keeps fitting it. Needs canDraw().
 * @param {HTMLElement} host
 * @param {cytoscape.ElementDefinition[]} elements With their positions.
 * @param {cytoscape.StylesheetJson} style
 */
export function drawGraph(host, elements, style) {
  const library = drawingLibrary();
  if (!library) throw new Error(whyNoDrawing());
  const container = element("div", "canvas");
  host.replaceChildren(container);
  const font = { selector: "node", style: { "font-family": getComputedStyle(host).fontFamily } };
  const graph = library({
    container,
    elements,
    style: [font, ...style],
    layout: { name: "preset" },
    autounselectify: true,
    autoungrabify: true,
    boxSelectionEnabled: false,
    maxZoom: 4,
  });
  fitGraph(graph);
  const observer = new ResizeObserver(() => fitGraph(graph));
  observer.observe(container);
  graph.on("destroy", () => observer.disconnect());
  graph.on("dbltap", () => fitGraph(graph));
  return graph;
}

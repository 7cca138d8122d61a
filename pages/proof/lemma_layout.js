// Places the graph of lemmas in layers, users above the lemmas they use.

/** @import { Point } from "../common/free_layout.js" */
/** @import { Part } from "./proof_file.js" */

/** Beyond this the circles get too small to click. */
const MOST_LEMMAS = 120;
const LEMMA_PITCH = 100;
/** The panel's height over its width. */
const PANEL_SHAPE = 1.6;

/**
 * Up to MOST_LEMMAS parts: all if they fit, else those fewest uses away from `centre`.
 * @param {Part[]} parts
 * @param {number} centre
 */
export function partsAround(parts, centre) {
  if (parts.length <= MOST_LEMMAS) return new Set(parts.keys());
  const near = new Set([centre]);
  for (const index of near) {
    for (const next of [...parts[index].used.keys(), ...parts[index].users.keys()]) {
      if (near.size === MOST_LEMMAS) return near;
      near.add(next);
    }
  }
  return near;
}

/**
 * Each part goes one layer below its lowest user, and within the layer near its users.
 * @param {Part[]} parts
 * @param {Set<number>} shown
 */
function layersOf(parts, shown) {
  /** @type {Map<number, {layer: number, place: number}>} */
  const seats = new Map();
  /** @type {number[][]} */
  const layers = [];
  /** @param {number} index */
  const userSeats = (index) =>
    [...parts[index].users.keys()].flatMap((user) => seats.get(user) ?? []);
  for (const index of [...shown].sort((one, other) => other - one)) {
    const layer = Math.max(0, ...userSeats(index).map((seat) => seat.layer + 1));
    (layers[layer] ??= []).push(index);
    seats.set(index, { layer, place: 0 });
  }
  /** @param {number} index */
  const pull = (index) =>
    userSeats(index).reduce((sum, { place }, _, all) => sum + place / all.length, 0);
  layers.forEach((members, layer) => {
    members.sort((one, other) => pull(one) - pull(other));
    members.forEach((index, place) =>
      seats.set(index, { layer, place: place - members.length / 2 }),
    );
  });
  return layers;
}

/**
 * A wide layer wraps. A long, thin graph, such as the chain of a pigeonhole proof, winds down and
 * up in several columns.
 * @param {Part[]} parts
 * @param {Set<number>} shown
 */
export function lemmaPositions(parts, shown) {
  const widest = Math.max(4, Math.ceil(Math.sqrt(shown.size / PANEL_SHAPE)));
  const rows = layersOf(parts, shown).flatMap((layer) =>
    Array.from({ length: Math.ceil(layer.length / widest) }, (_, row) =>
      layer.slice(row * widest, (row + 1) * widest),
    ),
  );
  const width = Math.max(...rows.map((row) => row.length));
  const columns = Math.max(1, Math.floor(Math.sqrt(rows.length / (PANEL_SHAPE * width))));
  const height = Math.ceil(rows.length / columns);
  /** @type {Map<number, Point>} */
  const positions = new Map();
  rows.forEach((row, rank) => {
    const column = Math.floor(rank / height);
    const down = column % 2 === 0 ? rank % height : height - 1 - (rank % height);
    row.forEach((index, place) => {
      const across = column * width + place - (row.length - 1) / 2;
      positions.set(index, { x: across * LEMMA_PITCH, y: down * LEMMA_PITCH });
    });
  });
  return positions;
}

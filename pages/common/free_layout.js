// Places a graph so that distances on the page follow distances along its edges: stress
// minimisation by stochastic gradient descent (Zheng, Pawar and Goodman, 2018). It has a fixed
// cost and a fixed seed, so a formula is drawn the same way each time the page is opened.

/** @typedef {{x: number, y: number}} Point */

/** The stress hardly falls after this many passes over the pairs. */
const LAYOUT_PASSES = 24;
/** The step of the last pass, as a share of a neighbour's error. */
const LAST_STEP = 0.05;

/**
 * The number of edges between each two nodes, row by row. Separate components count as a little
 * farther apart than the ends of the longest path.
 * @param {number[][]} neighbours
 */
function allDistances(neighbours) {
  const size = neighbours.length;
  const distances = new Uint16Array(size * size);
  let longest = 1;
  for (let source = 0; source < size; ++source) {
    const row = distances.subarray(source * size, (source + 1) * size);
    const queue = [source];
    for (const node of queue) {
      for (const next of neighbours[node]) {
        if (next === source || row[next] > 0) continue;
        row[next] = row[node] + 1;
        longest = Math.max(longest, row[next]);
        queue.push(next);
      }
    }
  }
  return { distances: distances.map((distance) => distance || longest + 1), longest };
}

/**
 * Turns the points about the origin until they spread most from left to right, as screens do.
 * @param {Point[]} points
 */
function laidFlat(points) {
  /** @param {(point: Point) => number} term */
  const mean = (term) => points.reduce((sum, point) => sum + term(point), 0) / points.length;
  const centre = { x: mean(({ x }) => x), y: mean(({ y }) => y) };
  const covariance = mean(({ x, y }) => (x - centre.x) * (y - centre.y));
  const excess = mean(({ x, y }) => (x - centre.x) ** 2 - (y - centre.y) ** 2);
  const angle = Math.atan2(2 * covariance, excess) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

/**
 * Takes time and memory quadratic in the nodes.
 * @param {number[][]} neighbours
 * @returns {Point[]} In units of one edge's length.
 */
export function freeLayout(neighbours) {
  const size = neighbours.length;
  const { distances, longest } = allDistances(neighbours);
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  const xs = Float64Array.from(neighbours, random);
  const ys = Float64Array.from(neighbours, random);
  const order = neighbours.map((_, node) => node);
  const firstStep = (longest + 1) ** 2;
  for (let pass = 0; pass < LAYOUT_PASSES; ++pass) {
    const step = firstStep * (LAST_STEP / firstStep) ** (pass / (LAYOUT_PASSES - 1));
    for (let end = size - 1; end > 0; --end) {
      const pick = Math.floor(random() * (end + 1));
      [order[end], order[pick]] = [order[pick], order[end]];
    }
    for (let rank = 1; rank < size; ++rank) {
      const one = order[rank];
      for (let before = 0; before < rank; ++before) {
        const other = order[before];
        const wanted = distances[one * size + other];
        const dx = xs[one] - xs[other];
        const dy = ys[one] - ys[other];
        const actual = Math.sqrt(dx * dx + dy * dy) || 1;
        const pull = (Math.min(1, step / (wanted * wanted)) * (actual - wanted)) / (2 * actual);
        xs[one] -= pull * dx;
        ys[one] -= pull * dy;
        xs[other] += pull * dx;
        ys[other] += pull * dy;
      }
    }
  }
  return laidFlat(neighbours.map((_, node) => ({ x: xs[node], y: ys[node] })));
}

/**
 * Moves discs that overlap away from each other. Stress alone lets nodes with the same neighbours
 * fall on one spot.
 * @param {Point[]} centres
 * @param {number[]} radii
 */
export function pushApart(centres, radii) {
  for (let pass = 0; pass < LAYOUT_PASSES; ++pass) {
    for (let one = 1; one < centres.length; ++one) {
      for (let other = 0; other < one; ++other) {
        const dx = centres[one].x - centres[other].x;
        const dy = centres[one].y - centres[other].y;
        const wanted = radii[one] + radii[other];
        if (dx * dx + dy * dy >= wanted * wanted) continue;
        const push = (wanted - Math.hypot(dx, dy)) / 2;
        const angle = Math.atan2(dy, dx);
        centres[one].x += push * Math.cos(angle);
        centres[one].y += push * Math.sin(angle);
        centres[other].x -= push * Math.cos(angle);
        centres[other].y -= push * Math.sin(angle);
      }
    }
  }
}

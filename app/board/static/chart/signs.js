// @ts-check
// The signs on and around a bar: its order's risk, its own setup, a pause, its load, and what had been planned.

export const INK = "#17222f";
export const RED = "#b3261e";
export const SOFT = "#526071";
const CAPS = { late: RED, "at risk": "#8a5a00" };
const CAP_HEIGHT = 3;
const CAP_DASH = 3;
const TILE = 8;
// One for each colour of the palette. The first has none.
const TILES = ["", "M0 8L8 0", "M0 4.5H8", "M0 0L8 8", "M4.5 0V8", "M3 4.5h2", "M0 8L8 0M0 0L8 8", "M0 4.5H8M4.5 0V8"];
const SETUP_TILE = "M0.5 0V8M2.5 0V8M4.5 0V8M6.5 0V8";
const FROZEN_TILE = "M1 2.5h2M5 6.5h2";

/** @type {Map<string, CanvasPattern | string>} */
const patterns = new Map();

/**
 * @param {Pen} pen
 * @param {string} path
 * @param {string} colour
 * @param {Area} area
 */
export function tile(pen, path, colour, area) {
  const key = path + colour;
  if (!patterns.has(key)) {
    const canvas = Object.assign(document.createElement("canvas"), { width: TILE, height: TILE });
    Object.assign(/** @type {Pen} */ (canvas.getContext("2d")), { strokeStyle: colour }).stroke(new Path2D(path));
    patterns.set(key, pen.createPattern(canvas, "repeat") ?? colour);
  }
  pen.fillStyle = patterns.get(key) ?? colour;
  pen.fillRect(...area);
}

/**
 * @param {Pen} pen
 * @param {[number, number][]} points
 * @param {{colour?: string, width?: number, dashes?: number[]}} [style]
 */
export function line(pen, points, { colour = INK, width = 1, dashes = [] } = {}) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.setLineDash(dashes);
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.stroke();
  pen.setLineDash([]);
}

/** @type {(pen: Pen, fill: Fill, ...area: Area) => void} */
export function fill(pen, { colour, pattern }, ...area) {
  pen.fillStyle = colour;
  pen.fillRect(...area);
  if (pattern) tile(pen, TILES[pattern], "#17222f40", area);
}

/**
 * A late order's bars have a solid cap, and those of one at risk a broken one.
 * @type {(pen: Pen, risk: Risk | undefined, ...area: Area) => void}
 */
export function riskCap(pen, risk, x, y, width, height) {
  if (!risk || risk === "none") return;
  const thickness = Math.min(CAP_HEIGHT, height / 3);
  const dash = risk === "late" ? width : CAP_DASH;
  pen.fillStyle = CAPS[risk];
  for (let along = 0; along < width; along += 2 * dash) {
    pen.fillRect(x + along, y, Math.min(dash, width - along), thickness);
  }
}

/** @type {(pen: Pen, ...area: Area) => void} */
export const ownSetup = (pen, ...area) => tile(pen, SETUP_TILE, "#39485a4d", area);

/** @type {(pen: Pen, ...area: Area) => void} */
export function frozen(pen, x, y, width, height) {
  pen.fillStyle = "#1b5fb81c";
  pen.fillRect(x, y, width, height);
  tile(pen, FROZEN_TILE, "#1b5fb888", [x, y, width, height]);
  line(
    pen,
    [
      [x + width, y],
      [x + width, y + height],
    ],
    { colour: "#1b5fb8", width: 2 },
  );
}

/** @type {(pen: Pen, ...area: Area) => void} */
export function pause(pen, x, y, width, height) {
  const middle = y + height / 2;
  line(
    pen,
    [
      [x, middle],
      [x + width, middle],
    ],
    { colour: SOFT, width: 2, dashes: [2, 3] },
  );
}

/**
 * A bracket under the row spans the time that had been planned.
 * @type {(pen: Pen, ...area: Area) => void}
 */
export function baseline(pen, x, y, width, height) {
  const bottom = y + height - 1.5;
  const top = bottom - 5;
  line(
    pen,
    [
      [x, top],
      [x, bottom],
      [x + width, bottom],
      [x + width, top],
    ],
    { width: 1.5 },
  );
}

/** @type {(pen: Pen, ...area: Area) => void} */
export function loadFrame(pen, ...area) {
  Object.assign(pen, { strokeStyle: INK, lineWidth: 1.2 });
  pen.strokeRect(...area);
}

/**
 * Returns the parts of that span in which the machine is open.
 * @param {Span[]} closed
 * @param {Span} whole
 */
export function openPartsOf(closed, [start, end]) {
  /** @type {Span[]} */
  const parts = [];
  let opens = start;
  for (const [from, to] of closed) {
    if (from >= end) break;
    if (from > opens) parts.push([opens, from]);
    opens = Math.max(opens, to);
  }
  if (opens < end) parts.push([opens, end]);
  return parts;
}

/**
 * Returns when that much open time has passed.
 * @param {Span[]} closed
 * @param {number} start
 * @param {number} length
 */
export function afterOpenTime(closed, start, length) {
  let end = start + length;
  for (const [from, to] of closed) {
    if (from >= end) break;
    if (to > start) end += to - Math.max(from, start);
  }
  return end;
}

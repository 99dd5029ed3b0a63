// @ts-check
// How each thing on a Gantt chart is drawn. Every meaning has a pattern or a sign of its own, besides its colour.

import * as signs from "./signs.js";

const { INK, RED, SOFT } = signs;
/** @type {Record<Look["change"], {fill: string, edge: string, sign: string, hatch?: string, underline?: string}>} */
const CHANGES = {
  new: { fill: "#f9b04e", edge: INK, sign: "+ " },
  moved: { fill: "#d3bdf5", edge: "#4b2591", sign: "↕ ", hatch: "#a07fdc" },
  shifted: { fill: "#cfe2f8", edge: "#7fa6d6", sign: "", underline: "#1b5fb8" },
  none: { fill: "#e8ecf1", edge: "#b4bdc9", sign: "" },
};
const RISKS = { late: "! ", "at risk": "? ", none: "" };
const HATCH = "M-1 9L9 -1";
const CROSSED = `${HATCH}M-1 -1L9 9`;
const FEWEST_LETTERS = 3;
// In pixels.
const UNDERLINE = 2.5;
const SMALLEST_WITH_AN_EDGE = 3;
const SMALLEST_WITH_TEXT = 10;
const SMALLEST_WITH_CUT_TEXT = 48;

/** @type {Map<string, number>} Measuring is slow, and the same few labels stand on thousands of bars, in one font. */
const labelWidths = new Map();

/** @type {(pen: Pen, colour: string, ...area: Area) => void} */
export function box(pen, colour, ...area) {
  pen.fillStyle = colour;
  pen.fillRect(...area);
}

/** @type {(pen: Pen, text: string, x: number, y: number, width: number, colour?: string) => void} */
export function label(pen, text, x, y, width, colour = INK) {
  const fits = Math.floor((width * text.length) / pen.measureText(text).width);
  if (fits < Math.min(FEWEST_LETTERS, text.length)) return;
  pen.fillStyle = colour;
  // Names that end in a number, such as WO-1042, differ at their ends.
  const cut = /\d$/.test(text) ? `…${text.slice(1 - fits)}` : `${text.slice(0, fits - 1)}…`;
  pen.fillText(fits < text.length ? cut : text, x, y, width);
}

/** @type {(pen: Pen, text: string) => number} */
function widthOnABar(pen, text) {
  const width = labelWidths.get(text) ?? pen.measureText(text).width;
  labelWidths.set(text, width);
  return width;
}

/** @param {Look} look */
function signOf({ state, isAssumed, change, risk = "none" }) {
  if (state === "done") return isAssumed ? "≈ " : "✓ ";
  return state === "paused" ? "‖ " : CHANGES[change].sign || RISKS[risk];
}

/** @type {(pen: Pen, look: Look, ...area: Area) => void} */
function barText(pen, look, x, y, width, height) {
  const { text = "", shortTexts = [] } = look;
  const sign = signOf(look);
  const isNarrow = width <= SMALLEST_WITH_CUT_TEXT;
  const forms = [sign + text, ...shortTexts.map((one) => sign + one), shortTexts.at(-1), isNarrow ? sign.trim() : ""];
  const words = forms.find((form) => form && widthOnABar(pen, form) <= width - 3);
  const colour = look.state === "done" ? SOFT : INK;
  const middle = y + height / 2 + 1;
  pen.fillStyle = colour;
  if (words) pen.fillText(words, x + 2, middle);
  else if (!isNarrow) label(pen, sign + text, x + 2, middle, width - 2, colour);
}

/**
 * A bar's own `fill` tells orders apart, unless it has changed or is done.
 * @type {(pen: Pen, look: Look, ...area: Area) => void}
 */
export function operation(pen, look, ...area) {
  const [x, y, width, height] = area;
  const { change, state, fill, risk, setupWidth, pinned } = look;
  const style = CHANGES[change];
  signs.fill(pen, change === "none" && state !== "done" && fill ? fill : { colour: style.fill }, ...area);
  if (style.hatch) signs.tile(pen, HATCH, style.hatch, area);
  if (setupWidth) signs.ownSetup(pen, x, y, setupWidth, height);
  if (style.underline) box(pen, style.underline, x, y + height - UNDERLINE, width, UNDERLINE);
  if (width > SMALLEST_WITH_AN_EDGE || style.sign) {
    pen.strokeStyle = style.sign || !fill ? style.edge : "#7d8a9b";
    pen.lineWidth = style.sign ? 1.5 : 1;
    pen.strokeRect(x + 0.5, y + 0.5, Math.max(width - 1, 0.5), Math.max(height - 1, 0.5));
  }
  signs.riskCap(pen, risk, ...area);
  if (width > SMALLEST_WITH_TEXT && height > SMALLEST_WITH_TEXT) barText(pen, look, ...area);
  if (pinned) {
    pen.fillStyle = INK;
    pen.fill(new Path2D(`M${x + width} ${y}v11l-11 -11z`));
  }
}

/** @type {(pen: Pen, ...area: Area) => void} */
export const changeover = (pen, x, y, width, height) => box(pen, "#39485a", x, y + height * 0.3, width, height * 0.4);

/** @type {(pen: Pen, ...area: Area) => void} */
export function closed(pen, ...area) {
  box(pen, "#eceff3", ...area);
  signs.tile(pen, HATCH, "#b9c1cd", area);
}

/** @type {(pen: Pen, ...area: Area) => void} */
export function down(pen, ...area) {
  box(pen, "#fdecea", ...area);
  signs.tile(pen, CROSSED, "#e08f89", area);
}

/** @type {(pen: Pen, isLate: boolean, x: number, y: number) => void} */
export function due(pen, isLate, x, y) {
  const diamond = new Path2D(`M${x} ${y - 5}l5 5l-5 5l-5 -5z`);
  Object.assign(pen, { fillStyle: isLate ? RED : "#fff", strokeStyle: isLate ? RED : INK, lineWidth: 1.2 });
  pen.fill(diamond);
  pen.stroke(diamond);
}

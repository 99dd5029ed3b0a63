// How each thing on a Gantt chart is drawn. Every meaning has a pattern or a sign of its own, besides its colour.

export const INK = "#17222f";
export const RED = "#b3261e";
const CHANGES = {
  new: { fill: "#f9b04e", edge: INK, sign: "+ " },
  moved: { fill: "#d3bdf5", edge: "#4b2591", sign: "↕ ", hatch: "#a07fdc" },
  shifted: { fill: "#cfe2f8", edge: "#7fa6d6", sign: "", underline: "#1b5fb8" },
  none: { fill: "#e8ecf1", edge: "#b4bdc9", sign: "" },
};
const patterns = new Map();

function hatch(pen, colour, crossed = false) {
  if (!patterns.has(colour)) {
    const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 }).getContext("2d");
    tile.strokeStyle = colour;
    tile.stroke(new Path2D(`M-1 7L7 -1${crossed ? "M-1 -1L7 7" : ""}`));
    patterns.set(colour, pen.createPattern(tile.canvas, "repeat"));
  }
  return patterns.get(colour);
}

export function box(pen, fill, ...area) {
  pen.fillStyle = fill;
  pen.fillRect(...area);
}

export function label(pen, text, x, y, width, colour = INK) {
  const fits = Math.floor((width * text.length) / pen.measureText(text).width);
  if (fits < Math.min(3, text.length)) return;
  pen.fillStyle = colour;
  // Names that end in a number, such as WO-1042, differ at their ends.
  const cut = /\d$/.test(text) ? `…${text.slice(1 - fits)}` : `${text.slice(0, fits - 1)}…`;
  pen.fillText(fits < text.length ? cut : text, x, y, width);
}

/** `tint` tells jobs apart on a chart that shows no changes. */
export function operation(pen, { change, state, tint, text = "", pinned }, x, y, width, height) {
  const style = CHANGES[change];
  box(pen, change === "none" && state !== "done" && tint ? tint : style.fill, x, y, width, height);
  if (style.hatch) box(pen, hatch(pen, style.hatch), x, y, width, height);
  if (style.underline) box(pen, style.underline, x, y + height - 2.5, width, 2.5);
  if (width > 3 || style.sign) {
    pen.strokeStyle = style.edge;
    pen.lineWidth = style.sign ? 1.5 : 1;
    pen.strokeRect(x + 0.5, y + 0.5, Math.max(width - 1, 0.5), height - 1);
  }
  const sign = state === "done" ? "✓ " : state === "paused" ? "‖ " : style.sign;
  if (width > 24) label(pen, sign + text, x + 4, y + height / 2, width - 7, state === "done" ? "#526071" : INK);
  else if (sign && width > 10) label(pen, sign.trim(), x + 2, y + height / 2, width);
  if (pinned) {
    pen.fillStyle = INK;
    pen.fill(new Path2D(`M${x + width} ${y}v11l-11 -11z`));
  }
}

export const changeover = (pen, x, y, width, height) => box(pen, "#39485a", x, y + height * 0.3, width, height * 0.4);

export function closed(pen, ...area) {
  box(pen, "#eceff3", ...area);
  box(pen, hatch(pen, "#b9c1cd"), ...area);
}

export function down(pen, ...area) {
  box(pen, "#fdecea", ...area);
  box(pen, hatch(pen, "#e08f89", true), ...area);
}

export function due(pen, isLate, x, y) {
  const diamond = new Path2D(`M${x} ${y - 5}l5 5l-5 5l-5 -5z`);
  Object.assign(pen, { fillStyle: isLate ? RED : "#fff", strokeStyle: isLate ? RED : INK, lineWidth: 1.2 });
  pen.fill(diamond);
  pen.stroke(diamond);
}

const sample = (fields) => (pen) => operation(pen, { change: "none", ...fields }, 1, 1, 24, 14);
export const LEGEND = {
  New: sample({ change: "new" }),
  "Other machine": sample({ change: "moved" }),
  "Other time": sample({ change: "shifted" }),
  Done: sample({ state: "done" }),
  Paused: sample({ state: "paused" }),
  Pinned: sample({ pinned: true }),
  Changeover: (pen) => changeover(pen, 1, 1, 24, 14),
  Closed: (pen) => closed(pen, 1, 1, 24, 14),
  Down: (pen) => down(pen, 1, 1, 24, 14),
  Due: (pen) => due(pen, false, 18, 8),
  Late: (pen) => due(pen, true, 18, 8),
};

// @ts-check
// Paints the bars of one row, with all that belongs to them.

import { bandOf } from "./folding.js";
import * as marks from "./marks.js";
import * as signs from "./signs.js";

const NOT_FOUND = 0.15;
const NOT_TRACED = 0.45;
const NARROWEST = 2; // Pixels.

/** @typedef {(from: number, to: number) => [x: number, length: number]} Ruler it leaves out what is out of sight */

/**
 * @param {DrawnChart} chart
 * @param {Pen} pen
 * @param {Lane} lane
 * @param {Ruler} ruler
 */
export function paintBars(chart, pen, lane, ruler) {
  const { laneHeight, view, trace } = chart;
  const y = chart.y(lane);
  // Other work may run during a pause, and is painted over it.
  for (const bar of lane.bars.filter((one) => one.resumes)) {
    const [top, height] = bandOf(bar, laneHeight);
    const [x, length] = ruler(bar.end, bar.resumes ?? bar.end);
    if (length > 0) signs.pause(pen, x, y + top, length, height);
  }
  for (const bar of lane.bars) {
    const isTraced = !trace || trace.jobs.has(bar.row.job);
    pen.globalAlpha = !bar.haystack.includes(view.search) ? NOT_FOUND : isTraced ? 1 : NOT_TRACED;
    const [top, height] = bandOf(bar, laneHeight);
    /** @type {(sign: (pen: Pen, ...area: Area) => void, from: number, to: number) => void} */
    const draw = (sign, from, to) => {
      const [x, length] = ruler(from, to);
      if (length > 0) sign(pen, x, y + top, length, height);
    };
    // A short changeover that goes on next morning must not look like one of a whole night.
    const changingOver = bar.setupStart < bar.start && signs.openPartsOf(closedFor(bar), [bar.setupStart, bar.start]);
    for (const part of changingOver || []) draw(marks.changeover, ...part);
    if (bar.row.planned && !bar.band) paintBaseline(pen, bar.row.planned, ruler, y, laneHeight);
    const [x, length] = ruler(bar.start, bar.end);
    if (length < 0) continue;
    const setupEnds =
      bar.row.setup &&
      !bar.row.pauses &&
      signs.afterOpenTime(closedFor(bar), bar.start, bar.row.setup * view.time.unit);
    const setupWidth = setupEnds ? Math.max(ruler(bar.start, Math.min(setupEnds, bar.end))[1], 0) : 0;
    const shown = { ...bar, setupWidth, ...(bar.load && { text: "", shortTexts: [] }) };
    marks.operation(pen, shown, x, y + top, Math.max(length, NARROWEST), height);
    if (bar.load?.at(-1) === bar) paintLoad(pen, bar.load, [x, y, length, laneHeight]);
  }
  pen.globalAlpha = 1;
}

/** @param {ChartBar} bar */
const closedFor = ({ lane, machine }) => (lane.parts?.find((part) => part.name === machine) ?? lane).closed;

/**
 * @param {Pen} pen
 * @param {Stretch} planned
 * @param {Ruler} ruler
 * @param {number} y
 * @param {number} height
 */
function paintBaseline(pen, { start, end }, ruler, y, height) {
  const [x, length] = ruler(Date.parse(start), Date.parse(end));
  if (length > 0) signs.baseline(pen, x, y, length, height);
}

/**
 * The frame is the whole oven.
 * @param {Pen} pen
 * @param {ChartBar[]} load
 * @param {Area} area that of the row
 */
function paintLoad(pen, load, [x, y, width, laneHeight]) {
  const [top, height] = bandOf({}, laneHeight);
  signs.loadFrame(pen, x, y + top, width, height);
  marks.label(pen, load.map((bar) => bar.shortTexts?.[0]).join(", "), x + 3, y + laneHeight / 2, width - 5);
}

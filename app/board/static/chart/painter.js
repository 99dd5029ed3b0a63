// @ts-check
// Paints the visible part of a Gantt chart. Only that part is drawn, so the size of the shop hardly matters.

import { ticksOf } from "./axis.js";
import { paintBars } from "./bars.js";
import { bandOf } from "./folding.js";
import * as marks from "./marks.js";
import { frozen, INK, RED, SOFT } from "./signs.js";
import { paintTrace } from "./trace.js";
import { AXIS, NAMES } from "./view.js";

export const FONT = "11px system-ui, sans-serif";
const MARGINS = "#f8fafc";
const EDGE = "#d5dbe3";
const FAINT_LINE = "#edf0f4";
const MIDNIGHT = "#b4bdc9";
const FLAG_WIDTH = 30;

/** @typedef {import("./bars.js").Ruler} Ruler */

/** @type {(chart: DrawnChart, pen: Pen, width: number, height: number) => void} */
export function paint(chart, pen, width, height) {
  const { lanes, laneHeight, view } = chart;
  const first = Math.max(0, Math.floor(chart.scroller.scrollTop / laneHeight));
  const visible = lanes.slice(first, first + Math.ceil(height / laneHeight) + 1);
  const zero = chart.x(view.from) - view.axis.placeOf(view.from) * view.scale; // Reading the scroll position is slow.
  /** @type {Ruler} */
  const ruler = (from, to) => {
    const left = Math.max(zero + view.axis.placeOf(from) * view.scale, NAMES - 2);
    return [left, Math.min(zero + view.axis.placeOf(to) * view.scale, width + 2) - left];
  };
  Object.assign(pen, { font: FONT, textBaseline: "middle" });
  marks.box(pen, "#fff", 0, 0, width, height);
  const ticks = ticksOf(view, [chart.timeAt(NAMES), chart.timeAt(width)]);
  for (const tick of ticks) marks.box(pen, tick.opensDay ? MIDNIGHT : FAINT_LINE, chart.x(tick.time), 0, 1, height);
  for (const lane of visible) paintLane(chart, pen, lane, ruler, width);
  if (chart.trace) paintTrace(chart, pen, chart.trace, [NAMES, AXIS, width - NAMES, height - AXIS]);
  paintAxis(chart, pen, ticks, width);
  paintNow(pen, chart.x(view.time.now), height);
  paintNames(chart, pen, visible, height);
}

/** @type {(pen: Pen, x: number, height: number) => void} */
function paintNow(pen, x, height) {
  const centred = x - FLAG_WIDTH / 2;
  const flag = x < NAMES ? centred : Math.max(centred, NAMES); // The names must not cover it while its line shows.
  marks.box(pen, RED, x - 1, AXIS - 18, 2, height);
  marks.box(pen, RED, flag, AXIS - 21, FLAG_WIDTH, 13);
  marks.label(pen, "now", flag + 4, AXIS - 14, FLAG_WIDTH - 4, "#fff");
}

/** @type {(chart: DrawnChart, pen: Pen, lanes: Lane[], height: number) => void} */
function paintNames(chart, pen, lanes, height) {
  const room = NAMES - 14;
  marks.box(pen, MARGINS, 0, 0, NAMES, height);
  marks.box(pen, EDGE, NAMES - 1, 0, 1, height);
  pen.font = "12px system-ui, sans-serif";
  for (const lane of lanes) marks.label(pen, lane.name, 8, chart.y(lane) + chart.laneHeight / 2, room);
  marks.box(pen, MARGINS, 0, 0, NAMES - 1, AXIS);
  marks.label(pen, chart.view.time.day(chart.timeAt(NAMES)), 8, AXIS / 2, room, SOFT);
}

/** @type {(chart: DrawnChart, pen: Pen, lane: Lane, ruler: Ruler, width: number) => void} */
function paintLane(chart, pen, lane, ruler, width) {
  const { laneHeight } = chart;
  const y = chart.y(lane);
  marks.box(pen, FAINT_LINE, 0, y + laneHeight - 1, width, 1);
  paintBars(chart, pen, lane, ruler);
  paintStops(chart, pen, lane, ruler);
  if (lane.job?.due) marks.due(pen, lane.job.isLate, chart.x(lane.job.due), y + laneHeight / 2);
  const selected = chart.view.selected?.row;
  for (const bar of lane.bars.filter(({ row }) => row.job === selected?.job)) {
    const [x, length] = ruler(bar.start, bar.end);
    const [top, height] = bandOf(bar, laneHeight);
    Object.assign(pen, { strokeStyle: INK, lineWidth: bar.row.operation === selected?.operation ? 3.5 : 1.5 });
    if (length >= 0) pen.strokeRect(x, y + top, Math.max(length, 2), height);
  }
}

/**
 * Closed, down and frozen time lies over the bars, which stay readable.
 * @type {(chart: DrawnChart, pen: Pen, lane: Lane, ruler: Ruler) => void}
 */
function paintStops(chart, pen, lane, ruler) {
  const { laneHeight, view } = chart;
  const y = chart.y(lane);
  const machines = lane.parts ?? [lane];
  const share = 1 / machines.length;
  pen.globalCompositeOperation = "multiply";
  for (const [index, machine] of machines.entries()) {
    const [top, height] = lane.parts ? bandOf({ band: [index * share, share] }, laneHeight) : [0, laneHeight];
    /** @type {(mark: (pen: Pen, ...area: Area) => void, period: Span) => void} */
    const draw = (mark, period) => {
      const [x, length] = ruler(...period);
      if (length > 0) mark(pen, x, y + top, length, height);
    };
    for (const period of machine.closed) draw(marks.closed, period);
    for (const period of machine.down) draw(marks.down, period);
    if (machine.frozenUntil) draw(frozen, [view.time.now, machine.frozenUntil]);
  }
  pen.globalCompositeOperation = "source-over";
}

/** @type {(chart: DrawnChart, pen: Pen, ticks: ReturnType<typeof ticksOf>, width: number) => void} */
function paintAxis(chart, pen, ticks, width) {
  const { view } = chart;
  marks.box(pen, MARGINS, 0, 0, width, AXIS);
  marks.box(pen, EDGE, 0, AXIS - 1, width, 1);
  for (const { time, text, opensDay } of ticks) marks.label(pen, text, chart.x(time) + 2, 8, 76, opensDay ? INK : SOFT);
  const from = chart.timeAt(0);
  const to = chart.timeAt(width + NAMES);
  const origin = chart.x(view.from);
  const inSight = chart.dueOnAxis.filter(({ due }) => from < due && due < to);
  const byPixel = new Map(inSight.map((job) => [Math.round(origin + view.lengthTo(job.due) * view.scale), job]));
  const lateOnTop = [...byPixel].sort(([, one], [, other]) => Number(one.isLate) - Number(other.isLate));
  for (const [x, job] of lateOnTop) marks.due(pen, job.isLate, x, AXIS - 8);
}

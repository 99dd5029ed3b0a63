// Paints the visible part of a Gantt chart. Only that part is drawn, so the size of the shop hardly matters.

import { ticksOf } from "./chart/axis.js";
import { paintBars } from "./chart/bars.js";
import { bandOf } from "./chart/folding.js";
import { frozen } from "./chart/signs.js";
import { paintTrace } from "./chart/trace.js";
import * as marks from "./marks.js";

export const NAMES = innerWidth < 600 ? 84 : 132;
export const AXIS = 34;

export function paint(chart, pen, width, height) {
  const { lanes, laneHeight, view } = chart;
  const first = Math.max(0, Math.floor(chart.scroller.scrollTop / laneHeight));
  const visible = lanes.slice(first, first + Math.ceil(height / laneHeight) + 1);
  const origin = chart.x(view.from); // once, as reading the scroll position is slow
  const zero = origin - view.axis.placeOf(view.from) * view.scale;
  const stretch = (from, to) => {
    const left = Math.max(zero + view.axis.placeOf(from) * view.scale, NAMES - 2);
    return [left, Math.min(zero + view.axis.placeOf(to) * view.scale, width + 2) - left];
  };
  Object.assign(pen, { font: "11px system-ui, sans-serif", textBaseline: "middle" });
  marks.box(pen, "#fff", 0, 0, width, height);
  const ticks = ticksOf(view, [chart.timeAt(NAMES), chart.timeAt(width)]);
  for (const tick of ticks) marks.box(pen, tick.opensDay ? "#b4bdc9" : "#edf0f4", chart.x(tick.time), 0, 1, height);
  for (const lane of visible) paintLane(chart, pen, lane, stretch, width);
  if (chart.trace) paintTrace(chart, pen, chart.trace, [NAMES, AXIS, width - NAMES, height - AXIS]);
  paintAxis(chart, pen, ticks, width);
  const now = chart.x(view.time.now);
  const flag = now < NAMES ? now - 15 : Math.max(now - 15, NAMES); // The names must not cover it while its line shows.
  marks.box(pen, marks.RED, now - 1, AXIS - 18, 2, height);
  marks.box(pen, marks.RED, flag, AXIS - 21, 30, 13);
  marks.label(pen, "now", flag + 4, AXIS - 14, 26, "#fff");
  marks.box(pen, "#f8fafc", 0, 0, NAMES, height);
  marks.box(pen, "#d5dbe3", NAMES - 1, 0, 1, height);
  pen.font = "12px system-ui, sans-serif";
  for (const lane of visible) marks.label(pen, lane.name, 8, chart.y(lane) + laneHeight / 2, NAMES - 14);
  marks.box(pen, "#f8fafc", 0, 0, NAMES - 1, AXIS);
  marks.label(pen, view.time.day(chart.timeAt(NAMES)), 8, AXIS / 2, NAMES - 14, "#526071");
}

function paintLane(chart, pen, lane, stretch, width) {
  const { laneHeight, view } = chart;
  const y = chart.y(lane);
  marks.box(pen, "#edf0f4", 0, y + laneHeight - 1, width, 1);
  paintBars(chart, pen, lane, stretch);
  pen.globalCompositeOperation = "multiply"; // work that pauses stays readable
  for (const [index, machine] of (lane.parts ?? [lane]).entries()) {
    const [top, height] = lane.parts ? bandOf({ band: [index / lane.parts.length, 1 / lane.parts.length] }, laneHeight) : [0, laneHeight];
    const draw = (mark, [x, length]) => length > 0 && mark(pen, x, y + top, length, height);
    for (const period of machine.closed) draw(marks.closed, stretch(...period));
    for (const period of machine.down) draw(marks.down, stretch(...period));
    if (machine.frozenUntil) draw(frozen, stretch(view.time.now, machine.frozenUntil));
  }
  pen.globalCompositeOperation = "source-over";
  if (lane.job?.due) marks.due(pen, lane.job.isLate, chart.x(lane.job.due), y + laneHeight / 2);
  for (const bar of lane.bars.filter((one) => one.row.job === view.selected?.row.job)) {
    const [x, length] = stretch(bar.start, bar.end);
    Object.assign(pen, {
      strokeStyle: marks.INK,
      lineWidth: bar.row.operation === view.selected.row.operation ? 3.5 : 1.5,
    });
    const [top, height] = bandOf(bar, laneHeight);
    if (length >= 0) pen.strokeRect(x, y + top, Math.max(length, 2), height);
  }
}

function paintAxis(chart, pen, ticks, width) {
  marks.box(pen, "#f8fafc", 0, 0, width, AXIS);
  marks.box(pen, "#d5dbe3", 0, AXIS - 1, width, 1);
  for (const { time, text, opensDay } of ticks)
    marks.label(pen, text, chart.x(time) + 2, 8, 76, opensDay ? marks.INK : "#526071");
  const [from, to] = [chart.timeAt(0), chart.timeAt(width + NAMES)];
  const origin = chart.x(chart.view.from);
  const inSight = chart.dueOnAxis.filter(({ due }) => from < due && due < to);
  const byPixel = new Map(inSight.map((job) => [Math.round(origin + chart.lengthTo(job.due) * chart.view.scale), job]));
  for (const [x, job] of [...byPixel].sort(([, one], [, other]) => one.isLate - other.isLate)) marks.due(pen, job.isLate, x, AXIS - 8);
}

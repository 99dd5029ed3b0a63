// Paints the visible part of a Gantt chart. Only that part is drawn, so the size of the shop hardly matters.

import { DAY, HOUR, MINUTE } from "./format.js";
import * as marks from "./marks.js";

export const NAMES = innerWidth < 600 ? 84 : 132;
export const AXIS = 34;
const STEPS = [1, 5, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10_080, 40_320, 161_280, 524_160].map(
  (minutes) => minutes * MINUTE,
);

export function paint(chart, pen, width, height) {
  const { lanes, laneHeight, view } = chart;
  const first = Math.max(0, Math.floor(chart.scroller.scrollTop / laneHeight));
  const visible = lanes.slice(first, first + Math.ceil(height / laneHeight) + 1);
  const origin = chart.x(view.from); // once, as reading the scroll position is slow
  const stretch = (from, to) => {
    const left = Math.max(origin + (from - view.from) * view.scale, NAMES - 2);
    return [left, Math.min(origin + (to - view.from) * view.scale, width + 2) - left];
  };
  Object.assign(pen, { font: "11px system-ui, sans-serif", textBaseline: "middle" });
  marks.box(pen, "#fff", 0, 0, width, height);
  const ticks = ticksOf(chart, width);
  for (const tick of ticks) marks.box(pen, tick.opensDay ? "#b4bdc9" : "#edf0f4", chart.x(tick.time), 0, 1, height);
  for (const lane of visible) paintLane(chart, pen, lane, stretch, width);
  paintAxis(chart, pen, ticks, width);
  marks.box(pen, marks.RED, chart.x(view.time.now) - 1, AXIS - 18, 2, height);
  marks.box(pen, marks.RED, chart.x(view.time.now) - 15, AXIS - 21, 30, 13);
  marks.label(pen, "now", chart.x(view.time.now) - 11, AXIS - 14, 26, "#fff");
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
  const inset = laneHeight > 24 ? 4 : 2;
  const draw = (mark, [x, length], margin = 0) =>
    length > 0 && mark(pen, x, y + margin, length, laneHeight - 2 * margin);
  marks.box(pen, "#edf0f4", 0, y + laneHeight - 1, width, 1);
  for (const bar of lane.bars) {
    const [x, length] = stretch(bar.start, bar.end);
    pen.globalAlpha = bar.haystack.includes(view.search) ? 1 : 0.15;
    draw(marks.changeover, stretch(bar.setupStart, bar.start), inset);
    if (length >= 0) marks.operation(pen, bar, x, y + inset, Math.max(length, 2), laneHeight - 2 * inset);
  }
  pen.globalAlpha = 1;
  pen.globalCompositeOperation = "multiply"; // work that pauses stays readable
  for (const period of lane.closed) draw(marks.closed, stretch(...period));
  for (const period of lane.down) draw(marks.down, stretch(...period));
  pen.globalCompositeOperation = "source-over";
  if (lane.job?.due) marks.due(pen, lane.job.isLate, chart.x(lane.job.due), y + laneHeight / 2);
  for (const bar of lane.bars.filter((one) => one.row.job === view.selected?.row.job)) {
    const [x, length] = stretch(bar.start, bar.end);
    Object.assign(pen, {
      strokeStyle: marks.INK,
      lineWidth: bar.row.operation === view.selected.row.operation ? 3.5 : 1.5,
    });
    if (length >= 0) pen.strokeRect(x, y + inset, Math.max(length, 2), laneHeight - 2 * inset);
  }
}

function paintAxis(chart, pen, ticks, width) {
  marks.box(pen, "#f8fafc", 0, 0, width, AXIS);
  marks.box(pen, "#d5dbe3", 0, AXIS - 1, width, 1);
  for (const { time, text, opensDay } of ticks)
    marks.label(pen, text, chart.x(time) + 2, 8, 76, opensDay ? marks.INK : "#526071");
  for (const job of chart.dueOnAxis) marks.due(pen, job.isLate, chart.x(job.due), AXIS - 8);
}

function ticksOf(chart, width) {
  const { time, scale } = chart.view;
  const step = STEPS.find((one) => one * scale > 74) ?? STEPS.at(-1);
  const [from, to] = [chart.timeAt(NAMES), chart.timeAt(width)];
  const ticks = [];
  for (
    let wall = Math.ceil((from + time.offset(from)) / step) * step;
    wall < to + 15 * HOUR && ticks.length < 200;
    wall += step
  ) {
    const instant = time.instant(wall);
    if (instant > to) break;
    ticks.push({
      time: instant,
      opensDay: wall % DAY === 0,
      text: wall % DAY ? time.clock(instant) : time.day(instant),
    });
  }
  return ticks;
}

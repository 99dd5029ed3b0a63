// @ts-check
// The way of the selected order across the machines: its waits, its links to other orders, and its due date.

import { keyOf } from "../gantt/steps.js";
import { HOUR, roughly } from "../words/time.js";
import { bandOf } from "./folding.js";
import { INK, line, RED } from "./signs.js";

const LINK = "#4b2591";
const ELBOW = 4; // Pixels.
const WAIT_WORTH_TELLING = HOUR;

/** @typedef {{from: ChartBar, to: ChartBar}} Arrow */
/** @typedef {{job: ChartJob, arrows: Arrow[], jobs: Set<string>}} Trace */

/** @type {WeakMap<Lane[], Trace>} the last one of each chart */
const traces = new WeakMap();

/**
 * Returns the arrows into and out of an order's steps, and the orders that they touch.
 * @param {Lane[]} lanes
 * @param {Api.Gantt} gantt whose operations are in the order of their routings
 * @param {string | undefined} id
 */
export function traceOf(lanes, gantt, id) {
  if (id === undefined) return undefined;
  if (traces.get(lanes)?.job.id === id) return traces.get(lanes);
  const pairs = gantt.operations.flatMap((row, index) => {
    const previous = gantt.operations[index - 1];
    const awaited = row.after ?? (previous?.job === row.job ? [previous] : []);
    return awaited.filter((other) => other.job === id || row.job === id).map((other) => [other, row]);
  });
  const jobs = new Set([id, ...pairs.flat().map((step) => step.job)]);
  const bars = lanes.flatMap((lane) => lane.bars.filter((bar) => jobs.has(bar.row.job)));
  const job = bars.find((bar) => bar.row.job === id)?.job;
  if (!job) return undefined;
  // Work that was paused has several bars. An arrow leaves the last of them, and meets the first.
  bars.sort((one, other) => one.start - other.start);
  const last = new Map(bars.map((bar) => [keyOf(bar.row), bar]));
  const first = new Map(bars.reverse().map((bar) => [keyOf(bar.row), bar]));
  const arrows = pairs.flatMap(([earlier, later]) => {
    const from = last.get(keyOf(earlier));
    const to = first.get(keyOf(later));
    return from && to ? [{ from, to }] : [];
  });
  traces.set(lanes, { job, arrows, jobs });
  return traces.get(lanes);
}

/**
 * @param {Pen} pen
 * @param {string} text
 * @param {[number, number]} middle
 * @param {string} colour
 */
function tag(pen, text, [x, y], colour) {
  const width = pen.measureText(text).width + 8;
  Object.assign(pen, { fillStyle: "#fff", strokeStyle: colour, lineWidth: 1 });
  pen.fillRect(x - width / 2, y - 7, width, 14);
  pen.strokeRect(x - width / 2, y - 7, width, 14);
  pen.fillStyle = colour;
  pen.fillText(text, x - width / 2 + 4, y + 0.5);
}

/**
 * It runs along the row of the machine that the order waits for. One to or from another order is dashed.
 * @param {DrawnChart} chart
 * @param {Pen} pen
 * @param {Arrow} arrow
 */
function paintArrow(chart, pen, { from, to }) {
  const middleOf = (/** @type {ChartBar} */ bar) => {
    const [top, height] = bandOf(bar, chart.laneHeight);
    return chart.y(bar.lane) + top + height / 2;
  };
  const isLink = from.row.job !== to.row.job;
  const colour = isLink ? LINK : INK;
  const [fromY, toY] = [middleOf(from), middleOf(to)];
  const tip = chart.x(to.start);
  const leaves = Math.min(chart.x(from.end), tip);
  const turns = Math.min(leaves + ELBOW, tip - ELBOW);
  const style = { colour, width: 1.5, dashes: isLink ? [5, 3] : [] };
  line(
    pen,
    [
      [leaves, fromY],
      [turns, fromY],
      [turns, toY],
      [tip, toY],
    ],
    style,
  );
  pen.fillStyle = colour;
  pen.fill(new Path2D(`M${tip} ${toY}l-6 -4v8z`));
  const wait = to.start - from.end;
  const text = `waits ${roughly(Math.round(wait / HOUR) * HOUR)}`;
  const hasRoom = tip - turns > pen.measureText(text).width + 20;
  if (wait >= WAIT_WORTH_TELLING && hasRoom) tag(pen, text, [(turns + tip) / 2, toY], colour);
}

/**
 * @param {DrawnChart} chart
 * @param {Pen} pen
 * @param {Trace} trace
 * @param {Area} area in which the rows are
 */
export function paintTrace(chart, pen, { job, arrows }, [left, top, width, height]) {
  for (const arrow of arrows) paintArrow(chart, pen, arrow);
  if (!job.due) return;
  const colour = job.isLate ? RED : INK;
  const x = chart.x(job.due);
  line(
    pen,
    [
      [x, top],
      [x, top + height],
    ],
    { colour, width: 1.5, dashes: [7, 4] },
  );
  // A date that is out of sight is named at the edge behind which it lies.
  const words = `${job.id} is due ${chart.view.time.moment(job.due)}`;
  const text = x < left ? `◂ ${words}` : x > left + width ? `${words} ▸` : words;
  const reach = pen.measureText(text).width / 2 + 8;
  tag(pen, text, [Math.max(left + reach, Math.min(x, left + width - reach)), top + 10], colour);
}

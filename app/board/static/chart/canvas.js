// @ts-check
// One Gantt chart: a canvas that stays in view inside a natively scrolled box.

import { bandOf } from "./folding.js";
import { paint } from "./painter.js";
import { traceOf } from "./trace.js";
import { AXIS, NAMES } from "./view.js";

// In pixels.
const LOWEST_LANE = 21;
const HIGHEST_LANE = 40;
const HIGHEST_CENTRE = 72;
const NEAR_THE_EDGE = 40;
const NEAR_A_DUE_MARK = 6;

/** @type {Record<string, [lanes: number, bars: number]>} */
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export class ChartCanvas {
  /** @type {Panel | undefined} */
  panel;
  laneHeight = LOWEST_LANE;
  /** @type {import("./trace.js").Trace | undefined} */
  trace;

  /** It has the size of the whole chart. */
  #sheet;

  /**
   * @param {HTMLElement} scroller
   * @param {ChartView} view
   */
  constructor(scroller, view) {
    this.scroller = scroller;
    this.view = view;
    this.#sheet = /** @type {HTMLElement} */ (scroller.firstElementChild);
    this.canvas = /** @type {HTMLCanvasElement} */ (this.#sheet.firstElementChild);
  }

  get lanes() {
    return this.panel?.lanes ?? [];
  }

  get dueOnAxis() {
    return this.panel?.dueOnAxis ?? [];
  }

  /** @param {number} time */
  x(time) {
    return NAMES + this.view.lengthTo(time) * this.view.scale - this.scroller.scrollLeft;
  }

  /** @param {Lane} lane */
  y(lane) {
    return AXIS + lane.index * this.laneHeight - this.scroller.scrollTop;
  }

  /** @param {number} x */
  timeAt(x) {
    const { axis, from, scale } = this.view;
    return axis.timeAt(axis.placeOf(from) + (x - NAMES + this.scroller.scrollLeft) / scale);
  }

  /** @param {number} y */
  laneAt(y) {
    return y > AXIS ? this.lanes[Math.floor((y - AXIS + this.scroller.scrollTop) / this.laneHeight)] : undefined;
  }

  /** @param {MouseEvent} event */
  barAt({ offsetX: x, offsetY: y }) {
    const lane = x > NAMES ? this.laneAt(y) : undefined;
    if (!lane) return undefined;
    const there = lane.bars.filter((bar) => this.x(bar.setupStart) - 1 <= x && x <= this.x(bar.end) + 2);
    const within = y - this.y(lane);
    const isUnder = (/** @type {number[]} */ [top, height]) => top <= within && within <= top + height;
    return there.findLast((bar) => isUnder(bandOf(bar, this.laneHeight))) ?? there.at(-1);
  }

  /** @param {MouseEvent} event */
  dueAt({ offsetX: x, offsetY: y }) {
    return y < AXIS ? this.dueOnAxis.filter(({ due }) => Math.abs(this.x(due) - x) < NEAR_A_DUE_MARK) : [];
  }

  layOut() {
    const { view, scroller, lanes } = this;
    const fitting = Math.floor((scroller.offsetHeight - AXIS - 4) / lanes.length);
    this.laneHeight = Math.max(LOWEST_LANE, Math.min(view.by === "centre" ? HIGHEST_CENTRE : HIGHEST_LANE, fitting));
    this.#sheet.style.width = `${Math.floor(NAMES + view.lengthTo(view.to) * view.scale)}px`;
    this.#sheet.style.height = `${AXIS + lanes.length * this.laneHeight}px`;
  }

  paint() {
    if (!this.panel) return;
    const width = Math.min(this.scroller.clientWidth, this.#sheet.offsetWidth);
    const height = Math.min(this.scroller.clientHeight, this.#sheet.offsetHeight);
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
    const pen = /** @type {Pen} */ (this.canvas.getContext("2d"));
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.trace = traceOf(this.lanes, this.panel.gantt, this.view.selected?.row.job);
    paint(this, pen, width, height);
  }

  /**
   * Returns the bar that an arrow key leads to from the selected one.
   * @param {string} key
   */
  barAfter(key) {
    const lanes = this.lanes.filter((lane) => lane.bars.length);
    if (!Object.hasOwn(ARROWS, key) || !lanes.length) return undefined;
    const [down, right] = ARROWS[key];
    const { selected, time } = this.view;
    const here = selected && (lanes.includes(selected.lane) ? selected : barOf(lanes, selected.row));
    const { bars } = here ? (lanes[lanes.indexOf(here.lane) + down] ?? here.lane) : lanes[0];
    if (here && right) return bars[bars.indexOf(here) + right] ?? here;
    const distance = (/** @type {ChartBar} */ bar) => Math.abs(bar.start - (here?.start ?? time.now));
    return bars.reduce((best, bar) => (distance(bar) < distance(best) ? bar : best));
  }

  /** @param {ChartBar} bar */
  scrollTo(bar) {
    const { scroller } = this;
    const x = this.x(bar.start);
    const y = this.y(bar.lane);
    if (x < NAMES || x > scroller.clientWidth - NEAR_THE_EDGE)
      scroller.scrollLeft += x - (NAMES + scroller.clientWidth) / 2;
    if (y < AXIS || y > scroller.clientHeight - this.laneHeight) scroller.scrollTop += y - scroller.clientHeight / 2;
  }
}

/**
 * Returns the last bar of a step.
 * @type {(lanes: Lane[], step: Api.Step) => ChartBar | undefined}
 */
export const barOf = (lanes, { job, operation }) =>
  lanes
    .flatMap((lane) => lane.bars)
    .find(({ row, isLast }) => isLast && row.job === job && row.operation === operation);

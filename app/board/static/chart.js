// One Gantt chart: a canvas that stays in view inside a natively scrolled box, with pointer and keyboard.

import { colourBars } from "./chart/colours.js";
import { bandOf } from "./chart/folding.js";
import { traceOf } from "./chart/trace.js";
import { $ } from "./dom.js";
import { lanesOf, parse } from "./lanes.js";
import { AXIS, NAMES, paint } from "./painter.js";
import { describe } from "./words.js";

export class Chart {
  /** `view` is shared by the charts: time range, scale, search and selection. */
  constructor(root, view, onSelect, onFold) {
    Object.assign(this, { root, view, onSelect, lanes: [], scroller: $(".scroller", root), canvas: $("canvas", root) });
    this.canvas.onpointermove = (event) => this.hover(event);
    this.canvas.onpointerleave = () => ($("#tooltip").hidden = true);
    this.canvas.onclick = (event) => {
      const centre = event.offsetX < NAMES ? this.laneAt(event.offsetY)?.centre : undefined;
      centre === undefined ? onSelect(this.barAt(event)) : onFold(centre);
    };
    this.scroller.onkeydown = (event) => this.step(event);
  }

  show(title, gantt, showsChanges, atRisk) {
    const { by, colour, unfolded, isComparing, time } = this.view;
    [this.root.hidden, this.gantt] = [!gantt, gantt];
    const inputs = [gantt, showsChanges, by, colour, unfolded, isComparing, time.now, [...atRisk].join()];
    if (inputs.some((input, index) => input !== this.inputs?.[index])) {
      [this.inputs, this.lanes] = [inputs, gantt ? lanesOf(gantt, this.view, showsChanges) : []];
      if (gantt) colourBars(this.lanes, gantt, this.view, atRisk);
    }
    this.dueOnAxis =
      gantt && by !== "job" ? [...parse(gantt).jobs.values()].filter((job) => job.due) : [];
    this.dueOnAxis.sort((one, other) => one.isLate - other.isLate); // the late ones are drawn last, on top
    $("h2", this.root).textContent = title;
    this.scroller.ariaLabel = `${title}. Gantt chart: the arrow keys move between operations, and + and - zoom.`;
  }

  lengthTo = (time) => this.view.axis.placeOf(time) - this.view.axis.placeOf(this.view.from);
  x = (time) => NAMES + this.lengthTo(time) * this.view.scale - this.scroller.scrollLeft;
  y = (lane) => AXIS + lane.index * this.laneHeight - this.scroller.scrollTop;
  timeAt = (x) =>
    this.view.axis.timeAt(this.view.axis.placeOf(this.view.from) + (x - NAMES + this.scroller.scrollLeft) / this.view.scale);

  layOut() {
    const { view, scroller } = this;
    this.laneHeight = Math.max(21, Math.min(view.by === "centre" ? 72 : 40, Math.floor((scroller.offsetHeight - AXIS - 4) / this.lanes.length)));
    const { style } = this.canvas.parentElement;
    style.width = `${Math.floor(NAMES + this.lengthTo(view.to) * view.scale)}px`;
    style.height = `${AXIS + this.lanes.length * this.laneHeight}px`;
  }

  /** Showing, selecting and zooming each ask for this, and painting once is enough. */
  draw() {
    if (this.isStale) return;
    this.isStale = true;
    queueMicrotask(() => {
      this.isStale = false;
      if (!this.root.hidden) this.paintNow();
    });
  }

  paintNow() {
    const width = Math.min(this.scroller.clientWidth, this.canvas.parentElement.offsetWidth);
    const height = Math.min(this.scroller.clientHeight, this.canvas.parentElement.offsetHeight);
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
    const pen = this.canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.trace = traceOf(this.lanes, this.gantt, this.view.selected?.row.job);
    paint(this, pen, width, height);
  }

  laneAt = (y) => (y > AXIS ? this.lanes[Math.floor((y - AXIS + this.scroller.scrollTop) / this.laneHeight)] : undefined);

  barOf = (step) =>
    this.lanes.flatMap((lane) => lane.bars).find(({ row, isLast }) => isLast && row.job === step?.job && row.operation === step.operation);

  barAt({ offsetX: x, offsetY: y }) {
    const lane = x > NAMES && this.laneAt(y);
    const there = lane ? lane.bars.filter((bar) => this.x(bar.setupStart) - 1 <= x && x <= this.x(bar.end) + 2) : [];
    const isUnder = ([top, height]) => top <= y - this.y(lane) && y - this.y(lane) <= top + height;
    return there.findLast((bar) => isUnder(bandOf(bar, this.laneHeight))) ?? there.at(-1);
  }

  hover(event) {
    if (event.buttons || event.pointerType === "touch") return;
    const bar = this.barAt(event);
    const due =
      event.offsetY < AXIS ? this.dueOnAxis.filter((job) => Math.abs(this.x(job.due) - event.offsetX) < 6) : [];
    const lines = bar
      ? describe(bar)
      : due
          .slice(-8)
          .reverse()
          .map((job) => `${job.id} is due ${this.view.time.moment(job.due)}${job.isLate ? ", and late" : ""}`);
    const tooltip = Object.assign($("#tooltip"), { hidden: !lines.length, textContent: lines.join("\n") });
    tooltip.style.left = `${Math.min(event.clientX + 12, innerWidth - tooltip.offsetWidth - 8)}px`;
    tooltip.style.top = `${Math.min(event.clientY + 16, innerHeight - tooltip.offsetHeight - 8)}px`;
  }

  step(event) {
    const move = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
    const lanes = this.lanes.filter((lane) => lane.bars.length);
    if (!move || !lanes.length) return;
    event.preventDefault();
    const here = lanes.includes(this.view.selected?.lane) ? this.view.selected : this.barOf(this.view.selected?.row);
    const { bars } = here ? (lanes[lanes.indexOf(here.lane) + move[0]] ?? here.lane) : lanes[0];
    const distance = (bar) => Math.abs(bar.start - (here?.start ?? this.view.time.now));
    const nearest = bars.reduce((best, bar) => (distance(bar) < distance(best) ? bar : best));
    this.reveal(here && move[1] ? (bars[bars.indexOf(here) + move[1]] ?? here) : nearest);
  }

  reveal(bar) {
    const { scroller } = this;
    const [x, y] = [this.x(bar.start), this.y(bar.lane)];
    if (x < NAMES || x > scroller.clientWidth - 40) scroller.scrollLeft += x - (NAMES + scroller.clientWidth) / 2;
    if (y < AXIS || y > scroller.clientHeight - this.laneHeight) scroller.scrollTop += y - scroller.clientHeight / 2;
    this.onSelect(bar);
  }
}

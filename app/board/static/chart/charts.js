// @ts-check
// The two charts, one above the other on one time axis, with pointer and keyboard.

import { guard, html } from "../lit.js";
import { BoardElement } from "../state/element.js";
import { GIVEN } from "../ui/element.js";
import { DAY } from "../words/time.js";
import { nightsOf } from "./axis.js";
import { blockedWork, selection } from "./below.js";
import { barOf, ChartCanvas } from "./canvas.js";
import { describe } from "./describe.js";
import { Drag } from "./drag.js";
import { legend } from "./legend.js";
import { ChartPair } from "./pair.js";
import { Panels, timeToCover } from "./panels.js";
import { toolbar, WEEK, ZOOM_STEP } from "./toolbar.js";
import { ChartView, NAMES } from "./view.js";

const LONGEST_SHOWN_WHOLE = 10 * DAY;
const WHEEL_STEP = 1.25;
const MOST_DUE_DATES_TOLD = 8;
const PLACES = ["upper", "lower"];

export class GanttCharts extends BoardElement {
  view = "plan";
  chartView = new ChartView();
  /** @type {ChartPair} */
  pair = GIVEN;
  /** @type {Panel[]} */
  panels = [];
  /** @type {Span[]} */
  nights = [];

  #panelsKept = new Panels();
  #hasZoomed = false;
  /** @type {unknown[]} what the canvases were last painted for */
  #painted = [];

  willUpdate() {
    const { chartView: view, store } = this;
    const [before] = this.panels;
    this.panels = this.#panelsKept.of(this.board, view);
    const [upper] = this.panels;
    if (upper.gantt !== before?.gantt) this.nights = nightsOf(upper.gantt.machines);
    view.cover(store.time, timeToCover(this.panels, store), this.nights);
    const wanted = this.board.stepToReveal ?? (upper !== before && view.selected?.row);
    if (wanted) view.selected = barOf(upper.lanes, wanted);
  }

  firstUpdated() {
    const charts = PLACES.map((place) => new ChartCanvas(this.own(`#${place} .scroller`), this.chartView));
    this.pair = new ChartPair(this.chartView, charts);
    const onResize = () => this.pair.wasResized && this.requestUpdate();
    new ResizeObserver(() => requestAnimationFrame(onResize)).observe(this.own("#charts"));
  }

  updated() {
    const { pair, board, chartView: view } = this;
    for (const [index, chart] of pair.charts.entries()) chart.panel = this.panels[index];
    if (board.isChartWanted) pair.upper.scroller.focus();
    board.isChartWanted = false;
    const inputs = [
      this.panels[0],
      this.panels[1],
      view.time,
      view.from,
      view.to,
      view.isSqueezed,
      view.search,
      view.selected,
    ];
    const isAsPainted = inputs.every((input, place) => input === this.#painted[place]);
    if (isAsPainted && !board.stepToReveal && !pair.wasResized) return;
    this.#painted = inputs;
    pair.layOut();
    this.#zoomAtFirst();
    if (board.stepToReveal && view.selected) {
      pair.zoomInOn(view.selected);
      pair.upper.scroller.scrollIntoView({ block: "nearest" });
    }
    board.stepToReveal = undefined;
    pair.paint();
  }

  #zoomAtFirst() {
    if (this.#hasZoomed || !this.panels[0].gantt.operations.length) return;
    this.#hasZoomed = true;
    if (this.chartView.to - this.chartView.from > LONGEST_SHOWN_WHOLE) this.pair.zoomTo(WEEK);
  }

  /** @param {Partial<ChartView>} settings */
  set(settings) {
    Object.assign(this.chartView, settings);
    this.requestUpdate();
  }

  /** @param {(pair: ChartPair) => void} change */
  zoom(change) {
    change(this.pair);
    this.pair.paint();
  }

  get found() {
    const bars = this.panels[0].lanes.flatMap((lane) => lane.bars);
    return bars.filter((bar) => bar.isLast && bar.haystack.includes(this.chartView.search));
  }

  showNextMatch() {
    const found = this.found.sort((one, other) => one.start - other.start);
    const selected = found[(found.indexOf(/** @type {ChartBar} */ (this.chartView.selected)) + 1) % found.length];
    if (selected) this.pair.upper.scrollTo(selected);
    this.set({ selected });
  }

  /**
   * The pointer moves too often for the whole element to be drawn each time.
   * @type {(selector: string, note: import("./drag.js").Note | undefined) => void}
   */
  #showAtThePointer(selector, note) {
    const box = this.own(selector);
    box.hidden = !note?.text;
    if (!note) return;
    box.textContent = note.text;
    box.classList.toggle("refused", Boolean(note.isRefused));
    box.style.left = `${Math.min(note.x + 12, innerWidth - box.offsetWidth - 8)}px`;
    box.style.top = `${Math.min(note.y + 16, innerHeight - box.offsetHeight - 8)}px`;
  }

  /** @type {(chart: DrawnChart, event: PointerEvent) => void} */
  #hover(chart, event) {
    if (event.buttons || event.pointerType === "touch") return this.#showAtThePointer("#tooltip", undefined);
    const { time } = this.store;
    const bar = chart.barAt(event);
    const due = chart.dueAt(event).slice(-MOST_DUE_DATES_TOLD).reverse();
    const dueLines = due.map((job) => `${job.id} is due ${time.moment(job.due)}${job.isLate ? ", and late" : ""}`);
    const text = (bar ? describe(bar, time) : dueLines).join("\n");
    this.#showAtThePointer("#tooltip", { text, x: event.clientX, y: event.clientY });
  }

  /** @type {(chart: DrawnChart, event: PointerEvent) => void} */
  #press(chart, press) {
    const { board } = this;
    const isOffered = board.isLive && board.may("mes") && this.chartView.by === "machine";
    const bar = isOffered && press.pointerType !== "touch" && press.button === 0 ? chart.barAt(press) : undefined;
    if (bar?.state === "planned" && !bar.row.awaits)
      new Drag({ board, chart, bar, press }, (ghost) => this.#showAtThePointer("#ghost", ghost));
  }

  /** @type {(chart: DrawnChart, event: MouseEvent) => void} */
  #click(chart, event) {
    const centre = event.offsetX < NAMES ? chart.laneAt(event.offsetY)?.centre : undefined;
    if (centre === undefined) this.set({ selected: chart.barAt(event) });
    else this.redraw(() => this.chartView.fold(centre));
  }

  /** @type {(chart: DrawnChart, event: KeyboardEvent) => void} */
  #key(chart, event) {
    if (event.key === "+") this.zoom((pair) => pair.zoomBy(ZOOM_STEP));
    if (event.key === "-") this.zoom((pair) => pair.zoomBy(1 / ZOOM_STEP));
    const selected = chart.barAfter(event.key);
    if (!selected) return;
    event.preventDefault();
    chart.scrollTo(selected);
    this.set({ selected });
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    if (!event.ctrlKey) return;
    event.preventDefault();
    this.zoom((pair) => pair.zoomBy(event.deltaY < 0 ? WHEEL_STEP : 1 / WHEEL_STEP, event.offsetX));
  }

  /** @param {number} index */
  #chart(index) {
    const panel = this.panels[index];
    const chart = () => this.pair.charts[index];
    const help = `${panel?.title}. Gantt chart: the arrow keys move between operations, and + and - zoom.`;
    return html`
      <div id=${PLACES[index]} class="chart" ?hidden=${!panel}>
        <h2>${panel?.title}</h2>
        <div class="scroller" tabindex="0" role="application" aria-label=${help}
          @scroll=${() => this.pair.onScroll(chart())}
          @keydown=${(/** @type {KeyboardEvent} */ event) => this.#key(chart(), event)}>
          <div><canvas
            @pointermove=${(/** @type {PointerEvent} */ event) => this.#hover(chart(), event)}
            @pointerleave=${() => this.#showAtThePointer("#tooltip", undefined)}
            @pointerdown=${(/** @type {PointerEvent} */ event) => this.#press(chart(), event)}
            @click=${(/** @type {MouseEvent} */ event) => this.#click(chart(), event)}
            @wheel=${this.#wheel}></canvas></div>
        </div>
      </div>`;
  }

  render() {
    const { board, chartView: view, panels } = this;
    const [upper, lower] = panels;
    return html`
      <section id="charts" aria-label="Schedules">
        ${toolbar(this)} ${this.#chart(0)} ${selection(board, view.selected)} ${this.#chart(1)} ${blockedWork(upper.gantt)}
        <ul id="legend" aria-label="Legend">${guard([upper, lower], () => legend(panels, view.colour, this.store.gantt))}</ul>
      </section>
      <div id="tooltip" hidden></div>
      <div id="ghost" hidden></div>`;
  }
}

customElements.define("gantt-charts", GanttCharts);

// @ts-check
// Lays out the two charts on their one time axis, and zooms and scrolls them together.

import { HOUR } from "../words/time.js";
import { NAMES } from "./view.js";

// In pixels.
const WIDEST = 4_000_000;
const NARROWEST = 50;
const LEGIBLE = 40;
const FULL_SCREEN = 900;

export class ChartPair {
  #drawnSizes = "";

  /**
   * @param {ChartView} view
   * @param {DrawnChart[]} charts the upper and the lower
   */
  constructor(view, charts) {
    this.view = view;
    this.charts = charts;
  }

  get upper() {
    return this.charts[0];
  }

  get #sizes() {
    return this.charts
      .flatMap(({ scroller }) => [scroller.clientWidth, scroller.clientHeight, devicePixelRatio])
      .join();
  }

  get wasResized() {
    return this.#sizes !== this.#drawnSizes;
  }

  /** Twice, as the first layout may add or remove a scroll bar. */
  layOut() {
    const { view } = this;
    for (let pass = 0; pass < 2; pass++) {
      view.scale = (view.zoom * Math.max(NARROWEST, this.upper.scroller.clientWidth - NAMES)) / view.lengthTo(view.to);
      for (const chart of this.charts) chart.layOut();
    }
    this.#drawnSizes = this.#sizes;
  }

  paint() {
    for (const chart of this.charts) chart.paint();
  }

  /** @param {DrawnChart} chart */
  onScroll(chart) {
    for (const { scroller, lanes } of this.charts.filter((other) => other !== chart)) {
      scroller.scrollLeft = chart.scroller.scrollLeft;
      if (lanes.length === chart.lanes.length) scroller.scrollTop = chart.scroller.scrollTop;
    }
    chart.paint();
  }

  /**
   * @param {number} factor 0 fits all of it
   * @param {number} [x] stays where it is
   */
  zoomBy(factor, x = (NAMES + this.upper.scroller.clientWidth) / 2) {
    const { upper, view } = this;
    const anchor = upper.timeAt(x);
    view.zoom = Math.min(Math.max(1, view.zoom * factor), WIDEST / innerWidth);
    this.layOut();
    upper.scroller.scrollLeft += upper.x(anchor) - x;
  }

  /**
   * Shows that much time from now on. A narrow screen shows less, so that the labels stay legible.
   * @param {number} period
   */
  zoomTo(period) {
    const { upper, view } = this;
    const { now } = view.time;
    const share = Math.min(1, upper.scroller.clientWidth / FULL_SCREEN);
    const length = share * (view.lengthTo(now + period) - view.lengthTo(now));
    this.zoomBy(view.lengthTo(view.to) / length / view.zoom);
    upper.scroller.scrollLeft += upper.x(now) - NAMES - LEGIBLE;
  }

  /**
   * Zooms in until it can be seen.
   * @param {ChartBar} bar
   */
  zoomInOn(bar) {
    this.zoomBy(Math.max(1, LEGIBLE / (Math.max(bar.end - bar.start, HOUR) * this.view.scale)));
    this.upper.scrollTo(bar);
  }
}

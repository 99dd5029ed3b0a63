// @ts-check
// What the two charts share: the time axis, the zoom, the search and the selection.

import { GIVEN } from "../ui/element.js";
import { HOUR } from "../words/time.js";
import { Axis } from "./axis.js";

// The room for the rows' names, and for the time axis, in pixels.
export const NAMES = innerWidth < 600 ? 84 : 132;
export const AXIS = 34;
const MARGIN = 1 / 60; // Of the whole length, at each end.

export class ChartView {
  /** @type {"machine" | "centre" | "job"} */
  by = "machine";
  colour = "lateness";
  isSqueezed = true;
  /** @type {Set<string>} */
  unfolded = new Set();
  search = "";
  /** At 1, all of it fits. */
  zoom = 1;
  /** @type {ChartBar | undefined} */
  selected;

  /** @type {ShopTime} */
  time = GIVEN;
  axis = new Axis([]);
  from = 0;
  to = 1;
  /** Pixels for each millisecond of the axis. */
  scale = 1;

  /** @type {(time: ShopTime, work: Span, nights: Span[]) => void} */
  cover(time, [from, to], nights) {
    const axis = new Axis(this.isSqueezed ? nights : []);
    const margin = (axis.placeOf(to) - axis.placeOf(from)) * MARGIN;
    this.time = time;
    this.axis = axis;
    this.from = axis.timeAt(axis.placeOf(from) - Math.min(margin, HOUR));
    this.to = axis.timeAt(axis.placeOf(to) + margin);
  }

  /** @param {number} time */
  lengthTo(time) {
    return this.axis.placeOf(time) - this.axis.placeOf(this.from);
  }

  /** @param {string} centre */
  fold(centre) {
    this.unfolded = new Set(this.unfolded);
    if (!this.unfolded.delete(centre)) this.unfolded.add(centre);
  }
}

// @ts-check
// The time axis. Nights and weekends can be squeezed, so a place on it is not simply a time.

import { DAY, HOUR, MINUTE } from "../words/time.js";

const SQUEEZED = 50 * MINUTE; // What is left of a closed period, however long it is.
const LABEL_PIXELS = 66;
const MOST_TICKS = 400;
const STEPS = [1, 5, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10_080, 40_320, 161_280, 524_160].map(
  (minutes) => minutes * MINUTE,
);

/**
 * @param {Api.Period[]} [list]
 * @returns {Span[]}
 */
export const spansOf = (list = []) =>
  list.map(({ start, end }) => [Date.parse(start), end ? Date.parse(end) : Infinity]);

/**
 * @param {Span[]} some
 * @param {Span[]} others
 */
function overlap(some, others) {
  /** @type {Span[]} */
  const common = [];
  for (let one = 0, other = 0; one < some.length && other < others.length; ) {
    const from = Math.max(some[one][0], others[other][0]);
    const to = Math.min(some[one][1], others[other][1]);
    if (from < to) common.push([from, to]);
    if (some[one][1] < others[other][1]) one += 1;
    else other += 1;
  }
  return common;
}

/**
 * Returns the times in which every machine with shifts is closed, unless most machines have none.
 * @param {Api.GanttMachine[]} machines
 */
export function nightsOf(machines) {
  const own = machines.filter((machine) => !machine.outside);
  const withShifts = own.filter((machine) => machine.closed?.length);
  if (!withShifts.length || 2 * withShifts.length < own.length) return [];
  return withShifts
    .map((machine) => spansOf(machine.closed))
    .reduce(overlap)
    .filter(([from, to]) => to - from > HOUR && to < Infinity);
}

/**
 * Returns the index of the last value that is at most the wanted one, or -1.
 * @param {number[]} values
 * @param {number} wanted
 */
function lastUpTo(values, wanted) {
  let low = -1;
  let high = values.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= wanted) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * Goes straight from each point to the next, and one to one beyond them.
 * @param {number} value
 * @param {number[]} sources
 * @param {number[]} targets
 */
function mapped(value, sources, targets) {
  const before = lastUpTo(sources, value);
  if (before < 0) return value;
  const isLast = before === sources.length - 1;
  const slope = isLast ? 1 : (targets[before + 1] - targets[before]) / (sources[before + 1] - sources[before]);
  return targets[before] + (value - sources[before]) * slope;
}

export class Axis {
  /** @param {Span[]} squeezed */
  constructor(squeezed) {
    this.times = squeezed.flat();
    let saved = 0;
    this.places = squeezed.flatMap(([from, to]) => {
      const place = from - saved;
      saved += to - from - SQUEEZED;
      return [place, place + SQUEEZED];
    });
  }

  placeOf = (/** @type {number} */ time) => mapped(time, this.times, this.places);
  timeAt = (/** @type {number} */ place) => mapped(place, this.places, this.times);

  /**
   * Returns the end of the squeezed period that holds this time, or else the time itself.
   * @param {number} time
   */
  opening(time) {
    const before = lastUpTo(this.times, time);
    return before % 2 === 0 ? this.times[before + 1] : time;
  }
}

/**
 * Returns the lines of the grid. A day whose midnight is squeezed away begins where its first shift does.
 * @param {ChartView} view
 * @param {Span} shown
 */
export function ticksOf({ time, scale, axis }, [from, to]) {
  const hoursADay = (24 * (axis.placeOf(to) - axis.placeOf(from))) / (to - from);
  const pixelsOf = (/** @type {number} */ step) => step * scale * (step < DAY ? 1 : hoursADay / 24);
  const step = STEPS.find((one) => pixelsOf(one) > LABEL_PIXELS) ?? STEPS[STEPS.length - 1];
  /** @type {Map<number, boolean>} whether each opens a day */
  const instants = new Map();
  let wall = Math.floor((from + time.offset(from)) / step) * step;
  for (let count = 0; count < MOST_TICKS && time.instant(wall) <= to; count += 1) {
    const instant = time.instant(wall);
    const opening = axis.opening(instant);
    if (wall % DAY === 0) instants.set(opening, true);
    else if (opening === instant && !instants.has(instant)) instants.set(instant, false);
    wall = Math.max(wall + step, step < DAY ? nextWorthTrying(wall, opening - instant, step) : 0);
  }
  const days = [...instants.keys()].filter((instant) => instants.get(instant));
  const crowds = (/** @type {number} */ instant) =>
    days.some((day) => Math.abs(axis.placeOf(day) - axis.placeOf(instant)) * scale < LABEL_PIXELS);
  return [...instants]
    .filter(([instant, opensDay]) => opensDay || !crowds(instant))
    .map(([instant, opensDay]) => ({
      time: instant,
      opensDay,
      text: opensDay ? time.day(instant) : time.clock(instant),
    }));
}

/**
 * Within a squeezed period only the midnights matter.
 * @param {number} wall
 * @param {number} closedFor
 * @param {number} step
 */
function nextWorthTrying(wall, closedFor, step) {
  const midnight = (Math.floor(wall / DAY) + 1) * DAY;
  return Math.min(midnight, Math.ceil((wall + closedFor) / step) * step);
}

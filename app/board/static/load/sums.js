// @ts-check
// Use and capacity by day, from Gantt data.

import { onceALoad, stretchesOf } from "../gantt/steps.js";

/** @typedef {{name: string, use: number[], capacity: number[]}} Load milliseconds, for each day */

/**
 * @param {Api.Period} period
 * @returns {Span}
 */
const spanOf = ({ start, end }) => [Date.parse(start), end ? Date.parse(end) : Infinity];

/** @param {Span} one @param {Span} other */
const overlap = (one, other) => Math.max(0, Math.min(one[1], other[1]) - Math.max(one[0], other[0]));

/** @param {number[]} numbers */
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/**
 * @param {Span} day
 * @param {Span[]} stops in order of their starts; they may overlap
 */
function openSpans([start, end], stops) {
  /** @type {Span[]} */
  const open = [];
  let from = start;
  for (const [closes, opens] of stops) {
    if (closes > from && from < end) open.push([from, Math.min(closes, end)]);
    from = Math.max(from, opens);
  }
  return from < end ? [...open, /** @type {Span} */ ([from, end])] : open;
}

/**
 * Changeovers count as use. A subcontractor is never full, and is left out.
 * @param {Api.Gantt} gantt
 * @param {Span[]} days
 * @returns {Load[]}
 */
export function machineLoads(gantt, days) {
  const work = new Map(gantt.machines.map(({ id }) => [id, /** @type {Span[]} */ ([])]));
  for (const { machine, setup_start, start, end } of onceALoad(gantt.operations).flatMap(stretchesOf))
    work.get(machine)?.push(spanOf({ start: setup_start ?? start, end }));
  const own = gantt.machines.filter((machine) => !machine.outside);
  return own.map(({ id, closed = [], down = [] }) => {
    const stops = [...closed, ...down].map(spanOf).sort((one, other) => one[0] - other[0]);
    const open = days.map((day) => openSpans(day, stops));
    const used = (/** @type {Span} */ span) => sum((work.get(id) ?? []).map((busy) => overlap(busy, span)));
    return {
      name: id,
      use: open.map((spans) => sum(spans.map(used))),
      capacity: open.map((spans) => sum(spans.map(([start, end]) => end - start))),
    };
  });
}

/**
 * @param {Load[]} loads the machines'
 * @param {Api.MachineView[]} machines
 * @returns {Load[]}
 */
export function groupLoads(loads, machines) {
  const groupsOf = new Map(machines.map(({ id, groups }) => [id, groups]));
  const names = new Set(loads.flatMap((load) => groupsOf.get(load.name) ?? []));
  return [...names].map((name) => {
    const members = loads.filter((load) => groupsOf.get(load.name)?.includes(name));
    const total = (/** @type {"use" | "capacity"} */ field) =>
      members[0][field].map((_, day) => sum(members.map((load) => load[field][day])));
    return { name, use: total("use"), capacity: total("capacity") };
  });
}

/**
 * @param {Api.Gantt} gantt
 * @param {Span[]} days
 * @returns {Load[]}
 */
export function resourceLoads(gantt, days) {
  const byDay = (/** @type {Api.Level[]} */ levels) => {
    const spans = levels.map(spanOf);
    return days.map((day) => sum(spans.map((span, index) => overlap(span, day) * levels[index].amount)));
  };
  return gantt.resources.map(({ id, use, capacity }) => ({ name: id, use: byDay(use), capacity: byDay(capacity) }));
}

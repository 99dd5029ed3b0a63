// @ts-check
// The steps that share an oven, and the people who are to do a step.

import { keyOf } from "./phrases.js";

/**
 * @param {GanttOperation} one
 * @param {GanttOperation} other
 */
export const shareALoad = (one, other) =>
  one === other || Boolean(one.load && other.load && keyOf(one.load) === keyOf(other.load));

/**
 * Returns one row for each turn on a list. The first of a load's rows stands for it.
 * @param {GanttOperation[]} rows
 */
export function onceALoad(rows) {
  const seen = new Set();
  return rows.filter(({ load }) => !load || (!seen.has(keyOf(load)) && seen.add(keyOf(load))));
}

/**
 * Returns who does it, each once, in the order in which they take it on.
 * @param {GanttOperation} row
 */
export const peopleOf = (row) => [...new Set((row.who ?? []).map(({ resource }) => resource))];

// @ts-check
// The fields that several changes have.

import { DAY } from "../format.js";
import { board } from "../shared/board.js";

/** The shop's clock, as a time field holds it. */
export const wallNow = () => board.time.wall(board.time.now).slice(0, 16);

/** @param {string} date as a date field holds it */
export const dayAfter = (date) => new Date(Date.parse(date) + DAY).toISOString().slice(0, 10);

export const groupNames = () => [...new Set(board.shop.machines.flatMap((machine) => machine.groups))];

/** @param {string[]} names */
export const asOptions = (names) => names.map((name) => [name]);

/**
 * @param {string} name
 * @param {string} label
 * @param {string} [value]
 * @returns {Field}
 */
export const timeField = (name, label, value) => ({ name, label, type: "datetime-local", value });

/**
 * @param {string} name
 * @param {string} label
 * @param {string[][]} options each a value, and perhaps its text
 * @param {string} [value]
 * @returns {Field}
 */
export const selectField = (name, label, options, value) => ({ name, label, type: "select", options, value });

/** The minute in a field that was left at "now" must not put a report before the clock. */
export const reportTime = (/** @type {string} */ typed) => (typed === wallNow() ? {} : { at: typed });

/**
 * @param {string} start
 * @param {string} end
 */
export function period(start, end) {
  if (end <= start) throw new Error("It must end after it begins.");
  return { start, end };
}

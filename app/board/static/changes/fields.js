// @ts-check
// The fields that several changes have.

/** @type {(name: string, label: string, value?: string) => Field} */
export const timeField = (name, label, value) => ({ name, label, type: "datetime-local", value });

/** @type {(name: string, label: string, options: string[][], value?: string) => Field} */
export const selectField = (name, label, options, value) => ({ name, label, type: "select", options, value });

/**
 * The minute in a field that was left at "now" must not put a report before the clock.
 * @type {(typed: string, time: ShopTime) => {at?: string}}
 */
export const reportTime = (typed, time) => (typed === time.field(time.now) ? {} : { at: typed });

/** @type {(start: string, end: string) => {start: string, end: string}} */
export function period(start, end) {
  if (end <= start) throw new Error("It must end after it begins.");
  return { start, end };
}

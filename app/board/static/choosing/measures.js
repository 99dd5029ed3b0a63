// @ts-check
// What the plot can show against the edits.

import { OBJECTIVES } from "../format.js";
import { board } from "../shared/board.js";
import { outcomeOf } from "./outcome.js";

/** @typedef {{key: string, name: string, of: (choice: Alternative) => number, text: (value: number) => string}} Measure */

/** @param {Alternative} choice */
export const allWorkEnds = (choice) =>
  Date.parse(board.run?.effective_at ?? "") + choice.metrics.makespan * board.time.unit;

/** @returns {Measure} */
export function objectiveMeasure() {
  const objective = /** @type {keyof typeof OBJECTIVES} */ (board.run?.solve.objective);
  if (objective === "makespan") return { key: "aim", name: "All work ends", of: allWorkEnds, text: board.time.moment };
  const of = (/** @type {Alternative} */ choice) => choice.metrics[objective];
  const text = objective === "late_orders" ? String : board.time.amount;
  return { key: "aim", name: OBJECTIVES[objective].name, of, text };
}

/**
 * The planner's questions first. One that the alternatives answer much alike comes last.
 * @param {Alternative[]} choices `keep`, and then the alternatives
 */
export function measuresFor(choices) {
  const name = choices[0].new_jobs.length > 1 ? "New orders done" : "Rush order done";
  /** @type {Measure[]} */
  const measures = [
    { key: "rush", name, of: (choice) => outcomeOf(choice).done ?? Number.NaN, text: board.time.moment },
    { key: "newly", name: "Orders that become late", of: (choice) => outcomeOf(choice).newlyLate.length, text: String },
    { key: "late", name: "Late orders in all", of: (choice) => choice.late_jobs.length, text: String },
    objectiveMeasure(),
  ];
  const telling = Math.min(3, choices.length - 1);
  const isFlat = (/** @type {Measure} */ { of }) => Number(new Set(choices.slice(1).map(of)).size < telling);
  return measures
    .filter(({ of }) => choices.every((choice) => Number.isFinite(of(choice))))
    .sort((one, other) => isFlat(one) - isFlat(other));
}

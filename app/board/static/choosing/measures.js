// @ts-check
// What the plot can show against the edits.

import { OBJECTIVES } from "../words/phrases.js";
import { outcomeOf } from "./outcome.js";

const TELLING_VALUES = 3;

/** @typedef {{key: string, name: string, of: (one: Api.AlternativeView) => number, text: (value: number) => string}} Measure */

/** @type {(alternative: Api.AlternativeView, run: Api.RunView, time: ShopTime) => number} */
export const allWorkEnds = ({ metrics }, run, time) => Date.parse(run.effective_at) + metrics.makespan * time.unit;

/** @type {(run: Api.RunView, time: ShopTime) => Measure} */
export function objectiveMeasure(run, time) {
  const objective = /** @type {Objective} */ (run.solve.objective);
  if (objective === "makespan") {
    return { key: "aim", name: "All work ends", of: (one) => allWorkEnds(one, run, time), text: time.moment };
  }
  const text = objective === "late_orders" ? String : time.amount;
  return { key: "aim", name: OBJECTIVES[objective].name, of: (one) => one.metrics[objective], text };
}

/**
 * The planner's questions first. One that the alternatives answer much alike comes last.
 * @type {(choice: Choice, time: ShopTime) => Measure[]}
 */
export function measuresFor({ alternatives, run }, time) {
  const [keep, ...others] = alternatives;
  const name = keep.new_jobs.length > 1 ? "New orders done" : "Rush order done";
  /** @type {Measure[]} */
  const measures = [
    { key: "rush", name, of: (one) => outcomeOf(one).done ?? Number.NaN, text: time.moment },
    { key: "newly", name: "Orders that become late", of: (one) => outcomeOf(one).newlyLate.length, text: String },
    { key: "late", name: "Late orders in all", of: (one) => one.late_jobs.length, text: String },
    objectiveMeasure(run, time),
  ];
  const telling = Math.min(TELLING_VALUES, others.length);
  const isFlat = (/** @type {Measure} */ { of }) => Number(new Set(others.map(of)).size < telling);
  return measures
    .filter(({ of }) => alternatives.every((one) => Number.isFinite(of(one))))
    .sort((one, other) => isFlat(one) - isFlat(other));
}

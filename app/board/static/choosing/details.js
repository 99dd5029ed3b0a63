// @ts-check
// The picked alternative: its figures beside the current plan's, its edits, and the way to its reasons.

import { ordersThatAre } from "../gantt/orders.js";
import { html, nothing } from "../lit.js";
import { button } from "../ui/controls.js";
import { headingCell } from "../ui/table.js";
import { count, listsOf, stepName } from "../words/phrases.js";
import { roughly } from "../words/time.js";
import { allWorkEnds, objectiveMeasure } from "./measures.js";
import { outcomeOf } from "./outcome.js";

const MOST_QUESTIONS = 8;

/** @typedef {Record<string, string | number | undefined>} Figures */

/** @param {{end: string | null, due: string | null}[]} late */
const timeLate = (late) =>
  roughly(late.reduce((sum, { end, due }) => sum + Date.parse(end ?? "") - Date.parse(due ?? ""), 0));

/** @type {(alternative: Api.AlternativeView, run: Api.RunView, time: ShopTime) => Figures} */
function figuresOf(alternative, run, time) {
  const { done, newlyLate } = outcomeOf(alternative);
  const aim = objectiveMeasure(run, time);
  return {
    "New work done": done && (done < Infinity ? time.moment(done) : "blocked"),
    "Late orders": alternative.late_jobs.length,
    "Of those, on time now": newlyLate.length,
    "Late orders to expect": alternative.expected_late_orders?.toFixed(1),
    "Time late, summed": timeLate(alternative.late_jobs),
    "All work ends": time.moment(allWorkEnds(alternative, run, time)),
    [aim.name]: aim.text(aim.of(alternative)),
    "Edits to the lists": alternative.metrics.edited_operations,
    "Orders that end later": alternative.delayed_jobs.length,
  };
}

/** @type {(store: ShopStore) => Figures} */
function currentFigures({ gantt, time }) {
  const late = ordersThatAre(gantt, "late");
  const last = gantt.jobs.reduce((last, { end }) => Math.max(last, end ? Date.parse(end) : 0), 0);
  return {
    "Late orders": late.length,
    "Time late, summed": timeLate(late),
    "All work ends": last ? time.moment(last) : "–",
  };
}

/** @type {(store: ShopStore, choice: Choice, shown: ShownAlternative) => unknown} */
export function comparison(store, { run, shownBelow }, shown) {
  const other = shownBelow ? figuresOf(shownBelow, run, store.time) : currentFigures(store);
  const figures = Object.entries(figuresOf(shown, run, store.time)).filter(([, value]) => value !== undefined);
  const rows = figures.map(
    ([name, value]) => html`<tr><th scope="row">${name}</th><td>${value}</td><td>${other[name] ?? "–"}</td></tr>`,
  );
  const headings = ["Figure", "Picked", shownBelow ? "Compared" : "Current plan"].map(headingCell);
  return html`<table id="comparison"><thead><tr>${headings}</tr></thead><tbody>${rows}</tbody></table>`;
}

/** @param {Api.Edit} edit */
function editText(edit) {
  const { previous_machine, machine, after, in_load_with } = edit;
  const where = previous_machine === machine ? `on ${machine}` : `from ${previous_machine} to ${machine}`;
  const place = after ? `after ${after.job}` : "first";
  return `${stepName(edit)}: ${where}, ${in_load_with ? `in one load with ${in_load_with.job}` : place}`;
}

/** @type {(board: Board, edits: Api.Edit[], shown: number, onMore: () => void) => unknown} */
export function editList(board, edits, shown, onMore) {
  if (!edits.length) return nothing;
  const item = (/** @type {Api.Edit} */ edit) =>
    html`<li>${button(editText(edit), () => board.reveal(edit), { look: "link" })}</li>`;
  const more = edits.length > shown ? button("More edits", onMore) : nothing;
  return html`
    <div id="edits">
      <h3>${count(edits.length, "edit")}, to ${listsOf(edits)}</h3>
      <div><ol>${edits.slice(0, shown).map(item)}</ol>${more}</div>
    </div>`;
}

/**
 * The new orders come first, and then those that it makes late.
 * @type {(board: Board, shown: ShownAlternative) => unknown}
 */
export function questions(board, { new_jobs, late_jobs }) {
  const lateness = new Map(late_jobs.map(({ job, tardiness }) => [job, tardiness * board.store.time.unit]));
  const inOrder = [...new_jobs, ...late_jobs.filter((one) => !one.already_late), ...late_jobs];
  const asked = [...new Set(inOrder.map(({ job }) => job))];
  const question = (/** @type {string} */ job) => {
    const late = lateness.get(job);
    const text = late ? `Why ${job} is ${roughly(late)} late` : `Why ${job} ends when it does`;
    return button(text, () => board.open({ kind: "card", job, inAlternative: true }), { look: "link" });
  };
  const more = asked.length > MOST_QUESTIONS ? `Orders has the other ${asked.length - MOST_QUESTIONS}.` : nothing;
  return asked.length ? html`<div id="reasons">${asked.slice(0, MOST_QUESTIONS).map(question)}${more}</div>` : nothing;
}

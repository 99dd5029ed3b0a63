// @ts-check
// The picked alternative: its headline, its figures beside the current plan's, its edits, and the way to its reasons.

import { revealStep } from "../charts.js";
import { $, element } from "../dom.js";
import { count } from "../format.js";
import { board, guarded } from "../shared/board.js";
import { listsOf, roughly } from "../shared/phrases.js";
import { table } from "../shared/table.js";
import { openOrderCard } from "../views/order-card.js";
import { allWorkEnds, objectiveMeasure } from "./measures.js";
import { findings, lateIn, latenessFinding, outcomeOf, rushFinding } from "./outcome.js";

const EDITS_A_PAGE = 40;
const MOST_QUESTIONS = 8;

/** @param {import("./outcome.js").Finding} finding */
const marked = ({ text, isBad }, end = "") => element("span", { className: isBad ? "bad" : "" }, text + end);

/** @param {{end: string | null, due: string | null}[]} late */
const timeLate = (late) =>
  roughly(late.reduce((sum, { end, due }) => sum + Date.parse(end ?? "") - Date.parse(due ?? ""), 0));

/**
 * The lines of an alternative in the list.
 * @param {Alternative} choice
 */
export function summaryOf(choice) {
  const total = { text: `${count(choice.late_jobs.length, "order")} late in all`, isBad: false };
  return [marked(rushFinding(choice, true) ?? total), marked(latenessFinding(choice))];
}

/** @param {Alternative} choice */
function figuresOf(choice) {
  const { done, newlyLate } = outcomeOf(choice);
  const aim = objectiveMeasure();
  return {
    ...(done ? { "New work done": done < Infinity ? board.time.moment(done) : "blocked" } : {}),
    "Late orders": choice.late_jobs.length,
    "Of those, on time now": newlyLate.length,
    ...(choice.expected_late_orders === undefined
      ? {}
      : { "Late orders to expect": choice.expected_late_orders.toFixed(1) }),
    "Time late, summed": timeLate(choice.late_jobs),
    "All work ends": board.time.moment(allWorkEnds(choice)),
    [aim.name]: aim.text(aim.of(choice)),
    "Edits to the lists": choice.metrics.edited_operations,
    "Orders that end later": choice.delayed_jobs.length,
  };
}

/** @returns {Record<string, string | number>} */
function currentFigures() {
  const gantt = board.schedule?.gantt;
  const last = (gantt?.jobs ?? []).reduce((last, { end }) => Math.max(last, end ? Date.parse(end) : 0), 0);
  return {
    "Late orders": lateIn(gantt).length,
    "Time late, summed": timeLate(lateIn(gantt)),
    "All work ends": last ? board.time.moment(last) : "–",
  };
}

/** @param {ShownAlternative} shown */
function showFigures(shown) {
  /** @type {Record<string, string | number>} */
  const other = board.shownBelow ? figuresOf(board.shownBelow) : currentFigures();
  const rows = Object.entries(figuresOf(shown)).map(([name, value]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      element("td", {}, value),
      element("td", {}, other[name] ?? "–"),
    ),
  );
  $("#comparison").replaceChildren(table(["Figure", "Picked", board.shownBelow ? "Compared" : "Current plan"], rows));
}

/** @param {Edit} edit */
function editItem(edit) {
  const { job, operation, previous_machine, machine, after, in_load_with } = edit;
  const where = previous_machine === machine ? `on ${machine}` : `from ${previous_machine} to ${machine}`;
  const place = after ? `after ${after.job}` : "first";
  const text = `${job}, ${operation}: ${where}, ${in_load_with ? `in one load with ${in_load_with.job}` : place}`;
  return element("li", {}, element("button", { className: "link", onclick: () => revealStep(edit) }, text));
}

/** @param {Edit[]} edits */
function showEdits(edits) {
  const list = element("ol");
  const more = element("button", { onclick: addPage }, "More edits");
  function addPage() {
    list.append(...edits.slice(list.children.length, list.children.length + EDITS_A_PAGE).map(editItem));
    more.hidden = list.children.length === edits.length;
  }
  addPage();
  const heading = element("h3", {}, `${count(edits.length, "edit")}, to ${listsOf(edits)}`);
  $("#edits").replaceChildren(...(edits.length ? [heading, element("div", {}, list, more)] : []));
}

/** @param {ShownAlternative} shown the new orders, and then those that it makes late */
function showQuestions({ gantt, new_jobs, late_jobs }) {
  const late = new Map(late_jobs.map(({ job, tardiness }) => [job, roughly(tardiness * board.time.unit)]));
  const asked = new Set(
    [...new_jobs, ...late_jobs.filter((job) => !job.already_late), ...late_jobs].map(({ job }) => job),
  );
  const question = (/** @type {string} */ job) => {
    const text = late.has(job) ? `Why ${job} is ${late.get(job)} late` : `Why ${job} ends when it does`;
    return element("button", { className: "link", onclick: guarded(() => openOrderCard(job, gantt)) }, text);
  };
  const more = asked.size > MOST_QUESTIONS ? [`Orders has the other ${asked.size - MOST_QUESTIONS}.`] : [];
  $("#reasons").replaceChildren(...[...asked].slice(0, MOST_QUESTIONS).map(question), ...more);
}

/** @type {ShownAlternative | undefined} */
let listed;

/** @param {ShownAlternative} shown */
export function showDetails(shown) {
  $("#sentence").replaceChildren(...findings(shown).map((finding) => marked(finding, ". ")));
  showFigures(shown);
  if (listed === shown) return; // rebuilding the lists would lose the keyboard's place
  listed = shown;
  showEdits(shown.edits);
  showQuestions(shown);
}

// @ts-check
// What Reshop has made of a file, before anything is stored. A unit that is wrong by 60 should be plain at a glance.

import { element } from "../dom.js";
import { count, HOUR, span } from "../format.js";
import { someOf } from "../shared/phrases.js";
import { labelledRow, scrolling, table } from "../shared/table.js";

const HEADINGS = ["Where", "Steps", "A usual step", "All its work", "Open each week", "Weeks of work"];
const MOST_LEFT_OUT = 20;
// Beyond these, in hours and in weeks, a wrong unit is likelier than a true figure.
const SHORTEST_STEP = 3 / 60;
const LONGEST_STEP = 24;
const MOST_WEEKS = 12;
const ASKED = /^(A due date alone|Read in the shop's time unit|Left out )/;
const ADVICE = /( The|; set the| Otherwise set the) option `.*/;
const CHECK_THE_UNIT = "The marked times are unusual. Check that hours were not read as minutes, or a lot as a piece.";

/** @param {number} amount */
const rounded = (amount) => amount.toLocaleString("en", { maximumFractionDigits: amount < 10 ? 1 : 0 });

/** @param {CentreWork} centre */
const weeksOf = (centre) => (centre.outside ? 0 : centre.hours_of_work / centre.open_hours_a_week);

/** @param {CentreWork} centre */
const isDoubtful = (centre) =>
  !centre.outside &&
  !centre.isACrew &&
  (centre.hours_of_a_step < SHORTEST_STEP || centre.hours_of_a_step > LONGEST_STEP || weeksOf(centre) > MOST_WEEKS);

/** @param {CentreWork[]} centres */
export function workTable(centres) {
  const most = Math.max(...centres.map(weeksOf).filter(Number.isFinite), 1);
  const rows = centres.map((centre) => {
    const weeks = weeksOf(centre);
    const meter = element("meter", { value: Math.min(weeks, most), max: most, ariaLabel: `Work at ${centre.name}` });
    const inside = [
      centre.isACrew ? "" : `${isDoubtful(centre) ? "⚠ " : ""}${span(centre.hours_of_a_step * HOUR)}`,
      `${rounded(centre.hours_of_work)} h`,
      `${rounded(centre.open_hours_a_week)} h`,
      element("span", {}, meter, Number.isFinite(weeks) ? weeks.toFixed(1) : "–"),
    ];
    const cells = [centre.name, String(centre.steps), ...(centre.outside ? ["", "", "", "outside"] : inside)];
    return labelledRow(["", ...HEADINGS.slice(1)], cells, isDoubtful(centre) ? "doubtful" : "");
  });
  const warning = element("p", { className: "warnings", hidden: !centres.some(isDoubtful) }, CHECK_THE_UNIT);
  const work = scrolling("The work at each centre", table(HEADINGS, rows, "cards"));
  return element("div", { className: "work", hidden: !rows.length }, warning, work);
}

/** @param {Understanding} understood */
export function sizeOf({ orders, steps_to_do, steps_done, on_hold }) {
  const done = steps_done ? ` and ${steps_done.toLocaleString("en")} done` : "";
  const held = on_hold.length ? `. On hold: ${someOf(on_hold)}` : "";
  return `${count(orders, "order")}, with ${count(steps_to_do, "step")} to do${done}${held}`;
}

/**
 * The form asks in its own words what the notes name options for. A lack of machines means nothing yet without a plant.
 * @param {Preview} preview
 */
export function remarks({ notes, understood }, isPlantKnown = true) {
  const plain = notes
    .filter((note) => !ASKED.test(note) && (isPlantKnown || !note.includes(" is taken as paused")))
    .map((note) => note.replace(ADVICE, "").replace("the option `encoding`", "the encoding in Reading options"));
  const leftOut = understood.left_out
    .slice(0, MOST_LEFT_OUT)
    .map(({ job, reason }) => `${job} is left out: ${reason}.`);
  const untold = understood.left_out.length - leftOut.length;
  const lines = [
    ...plain,
    ...leftOut,
    ...(untold ? [`${count(untold, "more order is", "more orders are")} left out.`] : []),
  ];
  return element("ul", { className: "warnings" }, ...lines.map((line) => element("li", {}, line)));
}

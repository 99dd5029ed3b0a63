// @ts-check
// What Reshop has made of a file, before anything is stored. A unit that is wrong by 60 should be plain at a glance.

import { html, nothing } from "../lit.js";
import { warningList } from "../ui/controls.js";
import { scrolling, table } from "../ui/table.js";
import { sentencesOf } from "../words/messages.js";
import { count, someOf } from "../words/phrases.js";
import { HOUR, span } from "../words/time.js";

const HEADINGS = ["Where", "Steps", "A usual step", "All its work", "Open each week", "Weeks of work"];
const MOST_LEFT_OUT = 20;
// Beyond these, in hours and in weeks, a wrong unit is likelier than a true figure.
const SHORTEST_STEP = 3 / 60;
const LONGEST_STEP = 24;
const MOST_WEEKS = 12;
// The form asks about these in its own words, or lists them order by order.
const TOLD_OTHERWISE = ["due_time_assumed", "unit_assumed", "closed_orders", "faulty_orders"];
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
    const meter = html`<meter value=${Math.min(weeks || 0, most)} max=${most} aria-label="Work at ${centre.name}"></meter>`;
    const inside = [
      centre.isACrew ? "" : `${isDoubtful(centre) ? "⚠ " : ""}${span(centre.hours_of_a_step * HOUR)}`,
      `${rounded(centre.hours_of_work)} h`,
      `${rounded(centre.open_hours_a_week)} h`,
      [meter, Number.isFinite(weeks) ? weeks.toFixed(1) : "–"],
    ];
    const cells = [centre.name, String(centre.steps), ...(centre.outside ? ["", "", "", "outside"] : inside)];
    return { cells, look: isDoubtful(centre) ? "doubtful" : "" };
  });
  const warning = warningList(centres.some(isDoubtful) ? [CHECK_THE_UNIT] : []);
  return rows.length
    ? html`<div class="work">${warning}${scrolling("The work at each centre", table(HEADINGS, rows))}</div>`
    : nothing;
}

/** @param {Api.MaterialCounts} counts */
const materialsText = ({ materials, purchases, uses }) =>
  [
    materials && count(materials, "material"),
    purchases && count(purchases, "purchase"),
    uses && count(uses, "line of a bill", "lines of bills"),
  ]
    .filter(Boolean)
    .join(", ") || "An empty list";

/** @param {Api.Understanding} understood */
export function sizeOf({ orders, steps_to_do, steps_done, on_hold, materials }) {
  if (materials && !orders) return materialsText(materials);
  const stock = materials ? `. ${materialsText(materials)}` : "";
  const done = steps_done ? ` and ${steps_done.toLocaleString("en")} done` : "";
  const held = on_hold.length ? `. On hold: ${someOf(on_hold)}` : "";
  return `${count(orders, "order")}, with ${count(steps_to_do, "step")} to do${done}${stock}${held}`;
}

/**
 * A lack of machines means nothing yet without a plant.
 * @type {(preview: FilePreview, isPlantKnown: boolean) => unknown}
 */
export function remarks({ messages, understood }, isPlantKnown) {
  const notes = messages.filter(
    ({ code }) => !TOLD_OTHERWISE.includes(code) && (isPlantKnown || code !== "taken_as_paused"),
  );
  const leftOut = understood.left_out
    .slice(0, MOST_LEFT_OUT)
    .map(({ job, reason }) => `${job} is left out: ${reason}.`);
  const untold = understood.left_out.length - leftOut.length;
  const more = untold ? [`${count(untold, "more order is", "more orders are")} left out.`] : [];
  return warningList([...sentencesOf(notes), ...leftOut, ...more]);
}

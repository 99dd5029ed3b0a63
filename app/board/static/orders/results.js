// @ts-check
// What really happened: orders on time by week, lead times, quotes, and the planned times that are wrong.

import { html, nothing } from "../lit.js";
import { BoardElement } from "../state/element.js";
import { Reading } from "../ui/reading.js";
import { table } from "../ui/table.js";
import { reasonFor } from "../words/messages.js";
import { count, percent } from "../words/phrases.js";
import { dayOf, roughly } from "../words/time.js";

const LEAST_STEPS = 5; // Fewer say nothing of a group's times.
const NOTABLE_ERROR = 0.1;
const WEEK_HEADINGS = ["Week from", "On time", "Finished", "Late", "Time late, by weight"];
const GROUP_HEADINGS = ["Group", "Work takes", "Give or take", "Steps timed", "In use"];
const NOTHING_YET =
  "No order is known to be finished yet. Results count what reports and lists show, and never what the plan assumes.";

/** @param {number | null} share */
const percentIfKnown = (share) => (share === null ? "–" : percent(share));

/** @param {Api.Results | Api.Week} figures */
const onTime = ({ finished_orders, late_orders }) => 1 - late_orders / finished_orders;

/** @type {(results: Api.Results, unit: number) => string} */
function summary({ lead_time, quotes, estimated_orders }, unit) {
  const facts = [
    lead_time &&
      `Half of the orders took up to ${roughly(lead_time.median * unit)}, nine in ten ${roughly(lead_time.nine_in_ten * unit)}.`,
    quotes.made && `${quotes.kept} of ${count(quotes.made, "quoted date")} kept.`,
    estimated_orders &&
      `For ${count(estimated_orders, "order")}, the end is estimated: a list says that it is over, but not when.`,
  ];
  return facts.filter(Boolean).join(" ");
}

/** @type {(week: Api.Week, unit: number) => unknown[]} */
const weekRow = (week, unit) => [
  dayOf(week.week),
  html`<meter value=${onTime(week)} aria-label="On time"></meter> ${percent(onTime(week))}`,
  week.finished_orders,
  week.late_orders,
  week.late_orders ? roughly(week.weighted_tardiness * unit) : "–",
];

/** @param {Api.Performance} group */
const errorOf = ({ steps, ratio }) => (steps < LEAST_STEPS || ratio === null ? 0 : ratio - 1);

/** @param {Api.Performance} group */
function verdict(group) {
  const error = errorOf(group);
  if (group.steps < LEAST_STEPS) return "too few steps timed";
  if (Math.abs(error) < NOTABLE_ERROR) return "about as planned";
  return html`<strong>${percent(Math.abs(error))} ${error > 0 ? "longer" : "shorter"} than planned</strong>`;
}

/** @type {(results: Api.Results, shop: Shop) => unknown[][]} a machine that is in no group stands for itself */
function groupRows({ groups, machines }, shop) {
  const loners = new Set(shop.machines.filter((machine) => !machine.groups.length).map(({ id }) => id));
  return [...groups, ...machines.filter(({ id }) => loners.has(id))]
    .sort((one, other) => Math.abs(errorOf(other)) - Math.abs(errorOf(one)))
    .map((group) => [
      group.id,
      verdict(group),
      percentIfKnown(group.variation),
      group.steps,
      percentIfKnown(group.use),
    ]);
}

class ResultsView extends BoardElement {
  view = "results";
  /** @type {Reading<Api.Results>} */
  #results = new Reading(this);

  willUpdate() {
    const { api, edition, trouble } = this.store;
    this.#results.ask([edition, Boolean(trouble)], () => api.results());
  }

  /** @param {Api.Results} results */
  #body(results) {
    const { shop, time } = this.store;
    const weeks = results.weeks.map((week) => weekRow(week, time.unit));
    const deliveries = html`<p>${summary(results, time.unit)}</p><h3>By week</h3>${table(WEEK_HEADINGS, weeks)}`;
    return html`
      ${results.finished_orders ? deliveries : html`<p>${NOTHING_YET}</p>`}
      <h3>True times</h3>${table(GROUP_HEADINGS, groupRows(results, shop))}`;
  }

  render() {
    const { reply, error } = this.#results;
    const finished = reply?.finished_orders;
    const title = finished ? `${percent(onTime(reply))} on time, of ${count(finished, "finished order")}` : "Results";
    return html`
      <section class="view" aria-label="Results">
        <div class="toolbar"><h2 id="results-title">${title}</h2><span class="hint">The last 13 weeks</span></div>
        <div id="results" class="paper" tabindex="0" role="group" aria-label="Results">
          ${error ? html`<p class="bad">${reasonFor(error)}</p>` : nothing}${reply ? this.#body(reply) : nothing}
        </div>
      </section>`;
  }
}

customElements.define("results-view", ResultsView);

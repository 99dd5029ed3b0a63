// @ts-check
// One order: why it ends when it does, its steps, and what can be done with it.

import { blockageOf, ordersIn } from "../gantt/orders.js";
import { keyOf, placeOf, stepsOf } from "../gantt/steps.js";
import { html, nothing } from "../lit.js";
import { BoardDialog } from "../state/element.js";
import { button } from "../ui/controls.js";
import { Reading } from "../ui/reading.js";
import { table } from "../ui/table.js";
import { useText } from "../words/materials.js";
import { reasonsFor } from "../words/messages.js";
import { chanceOf, figure, percent } from "../words/phrases.js";
import { roughly } from "../words/time.js";
import { explanation } from "./reason.js";

const HEADINGS = ["Operation", "Machine", "Start", "End", "State"];
const OF_A_GATE = { planned: "planned", running: "awaited", done: "passed" };

/** @type {(order: Order | undefined, time: ShopTime) => string} */
function headline(order, time) {
  if (order?.cancelled) return "It is cancelled.";
  if (order?.status === "on hold") return "It is on hold.";
  if (order?.status === "blocked") return "It is blocked, and so has no planned end.";
  if (!order?.end) return "It has no planned end yet.";
  const verdict = order.lateness > 0 ? `, ${roughly(order.lateness)} late` : order.due ? ", on time" : "";
  if (order.assumed) return `By the plan, it ended ${time.moment(order.end)}${verdict}. Nobody has said so.`;
  return `It ${order.status === "done" ? "ended" : "is planned to end"} ${time.moment(order.end)}${verdict}.`;
}

/** @type {(prospect: Prospect | undefined, time: ShopTime) => unknown} */
function expectation(prospect, time) {
  if (!prospect?.likely_end || !prospect.safe_end) return nothing;
  const { likely_end, safe_end, on_time_chance } = prospect;
  const chance =
    typeof on_time_chance === "number" ? ` Its chance of being on time is ${chanceOf(on_time_chance)}.` : "";
  return html`<p>As times vary, it is likely done by ${time.moment(likely_end)}, and safely by ${time.moment(safe_end)}.${chance}</p>`;
}

/** @type {(job: Api.JobBody, order: Order | undefined, time: ShopTime) => string} */
function facts(job, order, time) {
  const all = [
    ...Object.entries(job.details ?? {}),
    ["Quantity", job.quantity === undefined ? "" : figure(job.quantity)],
    ["Product", order?.product],
    ["Routing", order?.routing],
    ["Split from", order?.split_from],
    ["Makes", job.makes],
    ["Scrap", order?.scrap],
    ["Due", job.due && time.moment(job.due)],
  ];
  return all.flatMap(([name, value]) => (value ? `${name}: ${value}` : [])).join(" · ");
}

/** @type {(id: string, gantt: Api.Gantt, time: ShopTime) => unknown[][]} */
function stepRows(id, gantt, { moment }) {
  const isOwn = (/** @type {Api.Step} */ { job }) => job === id;
  const possible = ordersIn(gantt).get(id)?.possible_steps ?? [];
  return [
    ...gantt.operations
      .filter(isOwn)
      .map((row) => [row.operation, placeOf(row), moment(row.start), moment(row.end), stateOf(row, gantt)]),
    ...gantt.blocked.filter(isOwn).map((row) => [row.operation, "", "", "", blockageOf(row)]),
    ...possible.map(({ operation, chance }) => [
      operation,
      "",
      "",
      "",
      `not planned; its chance is ${percent(chance)}`,
    ]),
  ];
}

/** @type {(row: Api.GanttOperation, gantt: Api.Gantt) => string} */
function stateOf(row, { broken_waits }) {
  const ofWork = row.paused ? "paused" : `${row.assumed ? "assumed " : ""}${row.state}`;
  const state = row.awaits ? OF_A_GATE[row.state] : ofWork;
  const remarks = [
    row.chance && `its chance is ${percent(row.chance)}`,
    broken_waits.some((step) => keyOf(step) === keyOf(row)) && "what follows starts too long after it",
  ];
  return [state, ...remarks].filter(Boolean).join("; ");
}

/** @type {(id: string, gantt: Api.Gantt, time: ShopTime) => unknown} */
function materialList(id, { operations }, time) {
  const steps = operations.filter((row) => row.job === id && row.state === "planned");
  const item = (/** @type {Api.GanttOperation} */ { operation, uses = [] }) =>
    uses.map(
      (use) =>
        html`<li>${operation} ${use.from.awaited ? html`<strong>waits for</strong>` : "takes"} ${useText(use, time)}</li>`,
    );
  const items = steps.flatMap(item);
  return items.length ? html`<h3>Materials</h3><ul id="card-materials">${items}</ul>` : nothing;
}

/** @extends {BoardDialog<"card">} */
class OrderCard extends BoardDialog {
  /** @type {Reading<Api.JobView>} */
  #job = new Reading(this);

  get #alternative() {
    return this.request.inAlternative ? this.store.choice?.shown : undefined;
  }

  get #gantt() {
    return (this.#alternative ?? this.store).gantt;
  }

  shouldUpdate() {
    const { api, choice, edition } = this.store;
    const { job } = this.request;
    const id = this.#alternative?.id;
    this.#job.ask([choice?.run.id, id, edition], () =>
      choice && id ? api.jobIn(choice.run.id, id, job) : api.job(job),
    );
    return this.hasUpdated || !this.#job.isUnderWay;
  }

  /** @param {Order | undefined} order */
  #buttons(order) {
    const { board, store } = this;
    const { job } = this.request;
    const view = this.#job.reply;
    const isOpen = view && !view.cancelled && (order?.status !== "done" || order.assumed);
    const mayChange = isOpen && board.may("mes") && !(this.#alternative && store.quote.choice);
    const next = this.#gantt.operations.find((row) => row.job === job && row.state !== "done");
    const hasChances = view && stepsOf(view.job).some((step) => step.chance !== undefined);
    const isLate = ordersIn(store.gantt).get(job)?.status === "late";
    /** @type {[text: string, isOffered: unknown, action: () => void, look?: string][]} */
    const buttons = [
      ["Cancel the order…", mayChange, () => board.openChange("cancellation", { job })],
      ["Split…", mayChange && view.job.quantity, () => board.openChange("splitting", { job })],
      ["Change…", mayChange, () => board.openChange("orderChange", { job })],
      ["Findings…", mayChange && hasChances, () => board.openChange("findings", { job })],
      ["Show in the chart", next, () => next && board.reveal(next)],
      ["How to save it", isLate && board.may("planner"), () => board.open({ kind: "remedies", job }), "primary"],
    ];
    return buttons.map(([text, isOffered, action, look]) =>
      isOffered ? button(text, () => this.leaveFor(action), { look }) : nothing,
    );
  }

  render() {
    const { time, outlook } = this.store;
    const { job: id } = this.request;
    const { reply, error } = this.#job;
    const order = ordersIn(this.#gantt).get(id);
    const prospect = this.#alternative ? this.#alternative.new_jobs.find(({ job }) => job === id) : outlook?.get(id);
    const isUnderWay = order?.status === "open" || order?.status === "late";
    const body = html`
      <div id="card-body">
        <p class="hint">${reply && facts(reply.job, order, time)}</p>
        <h3>${this.#alternative ? "In the picked alternative: " : ""}${headline(order, time)}</h3>
        ${isUnderWay ? expectation(prospect, time) : nothing}
        ${isUnderWay && reply?.reason?.chain.length ? explanation(reply.reason, time) : nothing}
        ${order ? table(HEADINGS, stepRows(id, this.#gantt, time)) : nothing}
        ${materialList(id, this.#gantt, time)}
      </div>`;
    const close = html`<button type="button" autofocus @click=${() => this.close()}>Close</button>`;
    const errors = error ? reasonsFor(error) : [];
    return this.frame({
      id: "card",
      title: id,
      body: reply ? body : nothing,
      errors,
      footer: [this.#buttons(order), close],
    });
  }
}

customElements.define("order-card", OrderCard);

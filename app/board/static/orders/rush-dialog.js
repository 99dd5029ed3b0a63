// @ts-check
// The form for a rush order, real or as a quote.

import { EventDialog } from "../changes/event-dialog.js";
import { detailNames, detailOf } from "../gantt/steps.js";
import { guard, html, live, nothing } from "../lit.js";
import { asOptions, button, labelled, select, withValue } from "../ui/controls.js";
import { Reading } from "../ui/reading.js";
import { ACTIONS, table } from "../ui/table.js";
import { AIMS } from "../words/phrases.js";
import { durationOf, modelOf, operationsOf, rowsOf } from "./routing.js";

const MOST_DETAILS = 3;
const RUSH_WEIGHT = 10;
const FOR_DUE_DATES = ["weighted_tardiness", "late_orders"];

/** @typedef {import("./routing.js").RoutingRow} RoutingRow */
/** @typedef {{answers: Answers, rows: RoutingRow[], model?: import("./routing.js").Model}} RushForm */

const detailField = (/** @type {string} */ name) => `detail ${name}`;

/** @extends {EventDialog<"order", RushForm>} */
class RushDialog extends EventDialog {
  /** @type {Promise<unknown> | undefined} */
  #copying;
  /** @type {Reading<Api.ProductList>} */
  #products = new Reading(this);

  willUpdate() {
    this.#products.ask(this.store.history.lastDecision, () => this.store.api.products());
  }

  get #product() {
    return this.draft.typed.answers.product?.trim();
  }

  emptyForm() {
    return { answers: {}, rows: [this.#newRow("10")] };
  }

  /** @param {string} operation */
  #newRow(operation) {
    return { operation, machine: this.store.shop.machines[0]?.id ?? "" };
  }

  get #detailNames() {
    return detailNames(this.store.gantt.jobs).slice(0, MOST_DETAILS);
  }

  /** What is typed, over what follows from the copied order and from the due date. */
  get #answers() {
    const { answers, model } = this.draft.typed;
    const { aim } = this.board;
    const { isQuote } = this.request;
    const forDates = !isQuote && FOR_DUE_DATES.includes(aim) ? aim : "delivery";
    /** @type {Answers} */
    const usual = {
      quantity: String(model?.quantity ?? ""),
      weight: String(RUSH_WEIGHT),
      objective: isQuote || answers.due ? forDates : aim,
      ...Object.fromEntries(this.#detailNames.map((name) => [detailField(name), detailOf(model, name)])),
    };
    return { ...usual, ...answers };
  }

  /** @param {string} name */
  async #copy(name) {
    const { typed } = this.draft;
    typed.answers.routing = name;
    if (!this.store.gantt.jobs.some(({ id }) => id === name)) return;
    const { job } = await this.store.api.job(name);
    const model = modelOf(job);
    if (typed.answers.routing === name) Object.assign(typed, { model, rows: rowsOf(model) });
  }

  async submit() {
    await this.#copying;
    const { board, store } = this;
    const { rows, model } = this.draft.typed;
    const { job = "", due, release, quantity, weight, objective } = this.#answers;
    const details = this.#detailNames.map((name) => [name, this.#answers[detailField(name)].trim() || null]);
    const order = {
      id: job.trim(),
      due: due || null,
      release: release || null,
      weight: Number(weight),
      quantity: quantity ? Number(quantity) : null,
      details: Object.fromEntries(details),
      ...(this.#product
        ? { product: this.#product }
        : { makes: model?.makes, operations: operationsOf(rows, model, Number(quantity)) }),
    };
    const { id } = this.draft;
    const solve = { objective: /** @type {Objective} */ (objective) };
    /** @type {Api.JobInsertion} */
    const event = {
      id,
      type: "job_insertion",
      at: store.stampNow(),
      jobs: [order],
      what_if: this.request.isQuote,
      solve,
    };
    if (this.request.isQuote)
      return this.send(event, (sent) => store.quote.ask(/** @type {Api.JobInsertion} */ (sent)));
    // The quote may be for this very order, and could then not be asked again.
    const insert = (/** @type {ShopEvent} */ sent) => store.api.tell(sent).then(() => store.quote.drop());
    await this.send(event, (sent) => board.tell(id, `the rush order ${order.id}`, () => insert(sent)));
  }

  onSent() {
    if (!this.request.isQuote) this.store.quote.drop();
    this.board.showVersion(undefined);
    this.store.refresh();
  }

  #routingChoice() {
    const { gantt } = this.store;
    const names = this.#detailNames;
    const option = (/** @type {Api.GanttJob} */ job) =>
      html`<option value=${job.id}>${names.map((name) => detailOf(job, name)).join(" · ")}</option>`;
    const copy = (/** @type {string} */ name) => {
      this.#copying = this.#copy(name).catch((error) => (this.error = error));
      this.#copying.then(() => this.requestUpdate());
    };
    return html`
      <label>Copy the routing of
        <input name="routing" list="routings" placeholder="an order, customer or part" autocomplete="off"
          .value=${live(this.#answers.routing ?? "")} @input=${withValue(copy)}>
      </label>
      <datalist id="routings">${guard([gantt], () => gantt.jobs.map(option))}</datalist>`;
  }

  #productChoice() {
    const products = this.#products.reply?.products ?? [];
    if (!products.length && !this.#product) return nothing;
    const choose = (/** @type {string} */ name) => {
      this.draft.typed.answers.product = name;
      this.redraw(() => (this.error = undefined));
    };
    return html`
      <label>Product
        <input name="product" list="products" autocomplete="off" .value=${live(this.#answers.product ?? "")} @input=${withValue(choose)}>
      </label>
      <datalist id="products">${guard([products], () => products.map((name) => html`<option value=${name}></option>`))}</datalist>`;
  }

  #fields() {
    const answers = this.#answers;
    const field = (/** @type {Field} */ one) =>
      labelled(one, answers[one.name] ?? "", (value) => {
        this.draft.typed.answers[one.name] = value;
        this.redraw(() => (this.error = undefined));
      });
    return html`
      <div class="fields">
        ${field({ name: "job", label: "Order", type: "text" })}
        ${this.#productChoice()} ${this.#product ? nothing : this.#routingChoice()}
        ${field({ name: "due", label: "Due", type: "datetime-local", optional: true })}
        ${field({ name: "quantity", label: "Quantity", type: "number", optional: true })}
        ${this.#detailNames.map((name) => field({ name: detailField(name), label: name, type: "text", optional: true }))}
        ${field({ name: "release", label: "Arrives, if not yet here", type: "datetime-local", optional: true })}
        ${field({ name: "weight", label: "Weight if late", type: "number" })}
        ${field({ name: "objective", label: "Aim for", type: "select", options: AIMS })}
      </div>`;
  }

  /** @param {RoutingRow} row */
  #rowCells(row) {
    const { rows, model } = this.draft.typed;
    const duration = durationOf(row, model, Number(this.#answers.quantity));
    // A row that is no longer its model's keeps the time that it had.
    const change = (/** @type {Partial<RoutingRow>} */ fields) =>
      this.redraw(() => Object.assign(row, { typed: duration }, fields));
    const machines = asOptions([...new Set([...this.store.shop.machines.map(({ id }) => id), row.machine])]);
    return [
      html`<input aria-label="Operation" required .value=${live(row.operation)}
        @input=${withValue((/** @type {string} */ operation) => change({ operation }))}>`,
      select(machines, row.machine, (machine) => change({ machine }), { label: "Machine" }),
      html`<input aria-label="Duration" type="number" min="0" step="any" required .value=${live(duration)}
        @input=${withValue((/** @type {string} */ typed) => change({ typed }))}>`,
      button("×", () => this.redraw(() => rows.splice(rows.indexOf(row), 1)), { label: "Remove this row" }),
    ];
  }

  async #addRow() {
    this.redraw(() => this.draft.typed.rows.push(this.#newRow("")));
    await this.updateComplete;
    this.own("tbody tr:last-child input").focus();
  }

  #routing() {
    const headings = ["Operation", "Machine", `Duration, ${this.store.shop.time_unit}s`, ACTIONS];
    const rows = this.draft.typed.rows.map((row) => this.#rowCells(row));
    return html`
      <p class="hint">One row for each machine that can run an operation. Operations run in the order of their rows.</p>
      ${table(headings, rows, "routing")} ${button("Add a row", () => this.#addRow(), { id: "add-row" })}`;
  }

  render() {
    return this.frame({
      id: "order",
      title: this.request.isQuote ? "When could we deliver this?" : "Rush order",
      body: html`${this.#fields()} ${this.#product ? nothing : this.#routing()}`,
      errors: this.errorsWith(),
      footer: [this.closeButton("Cancel"), this.mainButton("Find schedules")],
    });
  }
}

customElements.define("rush-dialog", RushDialog);

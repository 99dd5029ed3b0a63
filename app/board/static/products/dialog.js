// @ts-check
// The form for one product: a row for each step.

import { EventDialog } from "../changes/event-dialog.js";
import { html, nothing } from "../lit.js";
import { input, numberInput } from "../plant/controls.js";
import { button, labelled, select } from "../ui/controls.js";
import { Reading } from "../ui/reading.js";
import { ACTIONS, scrolling, table } from "../ui/table.js";
import { percent } from "../words/phrases.js";
import { HOUR, MINUTE } from "../words/time.js";
import * as steps from "./steps.js";

const HEADINGS = [
  "Routing",
  "Step",
  "Where",
  "Minutes",
  "Minutes a piece",
  "Chance, %",
  "Then wait, h",
  "Longest wait, h",
  "Attributes",
  ACTIONS,
];
const HINT =
  "Steps run in the order of their rows. Leave the chance empty for one that is always needed, and the routing unless there are several. Orders that are in the shop keep their steps.";
const STEP_NUMBERING = 10;
const PERCENT = 100;

/** @typedef {import("./steps.js").StepRow} StepRow */
/** @typedef {{name: string, rows?: StepRow[]}} ProductForm it has no rows until the product has been read */

/** @extends {EventDialog<"product", ProductForm>} */
class ProductDialog extends EventDialog {
  /** @type {Reading<Api.ProductView>} */
  #stored = new Reading(this);

  emptyForm() {
    const { product } = this.request;
    return product ? { name: product } : { name: "", rows: [this.#newRow([])] };
  }

  /** @type {(rows: StepRow[]) => StepRow} */
  #newRow(rows) {
    const machines = { [this.store.shop.machines[0]?.id ?? ""]: 0 };
    const step = { id: String(STEP_NUMBERING * (rows.length + 1)), machines };
    return { routing: rows.at(-1)?.routing ?? "", step, attributes: "" };
  }

  willUpdate() {
    const { product } = this.request;
    if (product) this.#stored.ask(product, () => this.store.api.product(product));
    if (this.#stored.reply) this.draft.typed.rows ??= steps.rowsOf(this.#stored.reply.product);
  }

  async submit() {
    const { board, store, draft } = this;
    const name = draft.typed.name.trim();
    const product = steps.productOf(name, draft.typed.rows ?? []);
    const isNew = !this.request.product && !draft.unanswered;
    if (isNew && (await store.api.products()).products.includes(name)) {
      throw new Error(`There is already a product ${name}.`);
    }
    const { id, basedOn } = draft;
    /** @type {Api.ProductChange} */
    const event = { id, type: "product_change", at: store.stampNow(), based_on: basedOn || undefined, product };
    await this.send(event, (sent) => board.tell(id, `the change of product ${name}`, () => store.api.tell(sent)));
  }

  /** @type {(rows: StepRow[], row: StepRow) => unknown[]} */
  #cells(rows, row) {
    const { step } = row;
    const name = `Step ${rows.indexOf(row) + 1}`;
    const rename = (/** @type {string} */ id) => {
      steps.relink(rows, row, [id]);
      step.id = id;
    };
    const isAGate = step.awaits !== undefined;
    const addBelow = () => rows.splice(rows.indexOf(row) + 1, 0, { ...this.#newRow(rows), routing: row.routing });
    return [
      input(`${name}: routing`, row.routing, (routing) => (row.routing = routing), { look: "short" }),
      input(`${name}: name`, step.id, rename, { look: "short", required: true }),
      this.#place(name, row),
      this.#time(`${name}: minutes`, steps.durationsOf(step), MINUTE, (time) => steps.setDuration(step, time ?? 0)),
      isAGate
        ? ""
        : this.#time(
            `${name}: minutes a piece`,
            steps.timesIn(step.per_unit),
            MINUTE,
            (time) => (step.per_unit = time),
          ),
      this.#chance(name, step),
      this.#time(`${name}: wait in hours`, [step.wait ?? 0], HOUR, (time) => (step.wait = time)),
      isAGate
        ? ""
        : this.#time(`${name}: longest wait in hours`, [step.max_wait ?? 0], HOUR, (time) => (step.max_wait = time)),
      isAGate
        ? ""
        : input(`${name}: attributes`, row.attributes, (typed) => (row.attributes = typed), {
            placeholder: "name=value",
          }),
      html`<span class="actions">
        ${button("+", () => this.redraw(addBelow), { label: `Add a step below ${step.id}` })}
        ${button("×", () => this.redraw(() => steps.removeRow(rows, row)), { label: `Remove step ${step.id}` })}
      </span>`,
    ];
  }

  /** @type {(name: string, row: StepRow) => unknown} */
  #place(name, row) {
    const { step } = row;
    const places = steps.placesFor(this.store.shop.machines, step);
    const move = (/** @type {string} */ place) => (row.step = steps.movedTo(step, place));
    const awaited = input(`${name}: awaits`, step.awaits ?? "", (typed) => (step.awaits = typed), { required: true });
    return html`${select(places, steps.placeOf(step), move, { label: `${name}: where` })}${step.awaits === undefined ? nothing : awaited}`;
  }

  /** @type {(name: string, step: StepRow["step"]) => unknown} */
  #chance(name, step) {
    const learned = this.#stored.reply?.chances[step.id];
    const set = (/** @type {number} */ typed) => (step.chance = typed / PERCENT || undefined);
    const field = numberInput(`${name}: chance in percent`, [(step.chance ?? 0) * PERCENT], set, { max: PERCENT });
    return html`${field}${learned && learned !== step.chance ? html`<div class="hint">${percent(learned)} by now</div>` : nothing}`;
  }

  /**
   * `times` are in the shop's unit, and are shown in that of `shownIn` milliseconds.
   * @type {(label: string, times: number[], shownIn: number, onInput: (time: number | undefined) => unknown) => unknown}
   */
  #time(label, times, shownIn, onInput) {
    const factor = this.store.time.unit / shownIn;
    const shown = times.map((time) => time * factor);
    return numberInput(label, shown, (typed) => onInput(typed / factor || undefined));
  }

  render() {
    const { typed } = this.draft;
    const { rows } = typed;
    const { product } = this.request;
    const mayChange = this.board.may("mes");
    const nameField = labelled(
      { name: "product", label: "Product", type: "text" },
      typed.name,
      (name) => (typed.name = name),
    );
    const addStep = rows && button("Add a step", () => this.redraw(() => rows.push(this.#newRow(rows))));
    const body = html`
      <fieldset class="plant" ?disabled=${!mayChange} @input=${() => this.redraw(() => (this.error = undefined))}>
        ${product ? nothing : html`<div class="fields">${nameField}</div>`}
        <p class="hint">${HINT}</p>
        ${
          rows
            ? scrolling(
                "The steps",
                table(
                  HEADINGS,
                  rows.map((row) => this.#cells(rows, row)),
                ),
              )
            : nothing
        }
        <div>${addStep}</div>
      </fieldset>`;
    const remove = () => this.leaveFor(() => this.board.openChange("productRemoval", { product }));
    return this.frame({
      id: "product",
      title: product ? `Product ${product}` : "A new product",
      body,
      errors: this.errorsWith(this.#stored.error),
      footer: [
        product && mayChange ? button("Remove it…", remove) : nothing,
        this.closeButton(mayChange ? "Cancel" : "Close"),
        mayChange ? this.mainButton("Apply", !rows) : nothing,
      ],
    });
  }
}

customElements.define("product-dialog", ProductDialog);

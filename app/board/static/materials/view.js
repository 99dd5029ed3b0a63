// @ts-check
// What is short and must be ordered, the materials that open work uses, and one of them in full.

import { html, live, nothing } from "../lit.js";
import { BoardElement } from "../state/element.js";
import { button, withValue } from "../ui/controls.js";
import { Reading } from "../ui/reading.js";
import { table } from "../ui/table.js";
import { reasonFor } from "../words/messages.js";
import { count, figure, someOf } from "../words/phrases.js";
import { materialDetails } from "./details.js";

const TYPING_PAUSE = 250;
const MOST_ROWS = 200;
const SHORTAGE_HEADINGS = ["Short", "Quantity", "Order by", "Needed", "For"];
const STOCK_HEADINGS = ["Material", "In stock", "Wanted", "To come", "State"];
const NO_MATERIALS =
  "This shop has no materials, so every order is planned as if its parts were there. Import the ERP's stock, " +
  "then its open purchases and its bills of material.";

/** @param {Api.MaterialRow} row */
const stateOf = ({ short, needs_count, has_overdue, waiting_jobs }) =>
  [
    short && `${figure(short)} short`,
    needs_count && "needs a count",
    has_overdue && "a purchase is overdue",
    waiting_jobs && count(waiting_jobs, "order awaits it", "orders await it"),
  ]
    .filter(Boolean)
    .join("; ");

/** @type {(shortage: Api.Shortage, time: ShopTime) => string} */
function orderBy({ order_by }, time) {
  if (!order_by) return "now: its orders are blocked";
  return Date.parse(order_by) > time.now ? time.moment(order_by) : "now";
}

class MaterialsView extends BoardElement {
  view = "materials";
  #search = "";
  /** @type {string | undefined} */
  #chosen;
  /** @type {Reading<Api.Shortages>} */
  #shortages = new Reading(this);
  /** @type {Reading<Api.MaterialPage>} */
  #page = new Reading(this);
  /** @type {Reading<Api.MaterialView>} */
  #material = new Reading(this);

  willUpdate() {
    const { api, edition, trouble, history } = this.store;
    // News of a material that no open work uses makes no version, but is in the history.
    const state = [edition, history.position, Boolean(trouble)];
    const search = this.#search.trim() || undefined;
    this.#shortages.ask(state, () => api.shortages());
    this.#page.ask([state, search], () => api.materials({ search, limit: MOST_ROWS }), search ? TYPING_PAUSE : 0);
    this.#chosen ??= this.#page.reply?.materials[0]?.id;
    const chosen = this.#chosen;
    if (chosen !== undefined) this.#material.ask([state, chosen], () => api.material(chosen));
  }

  /** @param {string} name */
  #link(name) {
    return button(name, () => this.redraw(() => (this.#chosen = name)), { look: "link" });
  }

  /** @param {Api.Shortage[]} shortages */
  #shortageTable(shortages) {
    const { time } = this.store;
    const rows = shortages.slice(0, MOST_ROWS).map((one) => ({
      cells: [
        this.#link(one.material),
        figure(one.quantity),
        orderBy(one, time),
        time.moment(one.needed_by),
        someOf(one.jobs),
      ],
      look: "short",
    }));
    return rows.length ? html`<div id="shortages">${table(SHORTAGE_HEADINGS, rows)}</div>` : nothing;
  }

  /** @param {Api.MaterialPage} page */
  #stockTable({ materials, total, next }) {
    if (!total) return html`<p>${NO_MATERIALS}</p>`;
    const rows = materials.map((one) => ({
      cells: [
        html`${this.#link(one.id)} <span class="hint">${Object.values(one.details)[0]}</span>`,
        figure(one.stock),
        figure(one.wanted),
        figure(one.on_order + one.to_be_made),
        stateOf(one),
      ],
      look: one.id === this.#chosen ? "chosen" : "",
    }));
    const which = this.#search.trim() ? "match" : "are used by open work. The search finds any other";
    const told = `${next ? "Over " : ""}${figure(rows.length)} of ${count(total, "material")} ${which}.`;
    return html`<div id="stocks">${rows.length ? table(STOCK_HEADINGS, rows) : nothing}<p class="hint">${told}</p></div>`;
  }

  get #title() {
    const short = this.#shortages.reply?.shortages.length;
    if (short === undefined || !this.#page.reply?.total) return "Materials";
    return short ? count(short, "material is short", "materials are short") : "Nothing is short";
  }

  render() {
    const { board } = this;
    const error = this.#shortages.error ?? this.#page.error ?? this.#material.error;
    const shortages = this.#search.trim() ? [] : (this.#shortages.reply?.shortages ?? []);
    const page = this.#page.reply;
    const material = this.#material.reply;
    const search = (/** @type {string} */ text) => this.redraw(() => (this.#search = text));
    return html`
      <section class="view" aria-label="Materials">
        <div class="toolbar">
          <h2 id="materials-title">${this.#title}</h2>
          <input id="material-search" type="search" aria-label="Find a material" placeholder="Find a material"
            .value=${live(this.#search)} @input=${withValue(search)}>
          ${board.may("mes") ? button("Add a material…", () => board.openChange("newMaterial")) : nothing}
        </div>
        ${error ? html`<p class="bad">${reasonFor(error)}</p>` : nothing}
        <div id="materials">
          <div class="paper" tabindex="0" role="group" aria-label="Stock">
            ${this.#shortageTable(shortages)} ${page ? this.#stockTable(page) : nothing}
          </div>
          <div id="material" class="paper" tabindex="0" role="group" aria-label="The chosen material" ?hidden=${!material}>
            ${material ? materialDetails(board, material) : nothing}
          </div>
        </div>
      </section>`;
  }
}

customElements.define("materials-view", MaterialsView);

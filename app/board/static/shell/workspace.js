// @ts-check
// The views of one shop, and whichever dialog is open.

import "../choosing/plan-view.js";
import "../lists/view.js";
import { html, keyed, nothing } from "../lit.js";
import "../load/view.js";
import "../orders/results.js";
import "../orders/view.js";
import { addressOf } from "../service/session.js";
import { BoardElement } from "../state/element.js";
import { select } from "../ui/controls.js";
import { banners } from "./banners.js";
import { headline } from "./headline.js";

/** @typedef {import("../state/board.js").ViewName} ViewName */

/** @type {Record<ViewName, string>} */
const VIEWS = {
  plan: "Plan",
  orders: "Orders",
  load: "Load",
  materials: "Materials",
  lists: "Lists",
  results: "Results",
  plant: "Plant",
};
const SOURCES = [
  ["current", "the current plan"],
  ["picked", "the picked alternative"],
];
const SELDOM_VIEWS = ["materials", "plant"];
const SPARE_MOMENT = 3000; // What is seldom needed is fetched then, so that the board opens sooner.

class Workspace extends BoardElement {
  /** @type {typeof import("./seldom.js") | undefined} */
  #seldom;

  firstUpdated() {
    setTimeout(() => this.#fetchTheRest(), SPARE_MOMENT);
  }

  willUpdate() {
    if (this.board.dialog || SELDOM_VIEWS.includes(this.board.view)) this.#fetchTheRest();
  }

  async #fetchTheRest() {
    if (this.#seldom) return;
    this.#seldom = await import("./seldom.js").catch(() => undefined); // The store tells of a service that is away.
    if (this.#seldom) this.requestUpdate();
  }

  /** @param {ViewName} name */
  #tab(name) {
    const { board } = this;
    const awaitsChoice = name === "plan" && this.store.choice?.alternatives.length;
    const dot = html`<span id="to-choose"><span class="unseen">, with alternatives to choose from</span></span>`;
    return html`<button id="${name}-tab" aria-current=${name === board.view ? "page" : nothing}
      @click=${() => board.turnTo(name)}>${VIEWS[name]}${awaitsChoice ? dot : nothing}</button>`;
  }

  #sourceChoice() {
    const { board } = this;
    if (!this.store.choice?.shown || !["orders", "load"].includes(board.view)) return nothing;
    const choose = (/** @type {string} */ source) => {
      board.prefersAlternative = source === "picked";
      board.changed();
    };
    const chosen = board.prefersAlternative ? "picked" : "current";
    return html`<label id="source-label" class="inline">Show ${select(SOURCES, chosen, choose)}</label>`;
  }

  render() {
    const { board } = this;
    const { view, dialog } = board;
    const names = /** @type {ViewName[]} */ (Object.keys(VIEWS));
    return html`
      ${banners(board)}
      <main id="board">
        <nav id="tabs" aria-label="Views">
          ${names.map((name) => this.#tab(name))}
          <a href="machine${addressOf(this.store.shop.id)}">Machine</a>
          ${this.#sourceChoice()}
        </nav>
        ${headline(board)}
        <plan-view .board=${board} ?hidden=${view !== "plan"}></plan-view>
        <orders-view .board=${board} ?hidden=${view !== "orders"}></orders-view>
        <load-view .board=${board} ?hidden=${view !== "load"}></load-view>
        <lists-view .board=${board} ?hidden=${view !== "lists"}></lists-view>
        <results-view .board=${board} ?hidden=${view !== "results"}></results-view>
        ${this.#seldom ? html`<materials-view .board=${board} ?hidden=${view !== "materials"}></materials-view>` : nothing}
        ${this.#seldom ? html`<plant-view .board=${board} ?hidden=${view !== "plant"}></plant-view>` : nothing}
      </main>
      ${dialog && this.#seldom ? keyed(dialog, this.#seldom.dialogFor(board, dialog)) : nothing}`;
  }
}

customElements.define("board-workspace", Workspace);

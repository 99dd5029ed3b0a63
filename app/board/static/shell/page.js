// @ts-check
// The planner's page. It decides which screen shows.

import { html, keyed, nothing } from "../lit.js";
import { download, hasStatus } from "../service/http.js";
import { addressOf, namesInTheAddress, Session } from "../service/session.js";
import { Board } from "../state/board.js";
import { button } from "../ui/controls.js";
import { PageElement } from "../ui/element.js";
import "../ui/sign-in.js";
import { reasonFor } from "../words/messages.js";
import "./header.js";
import "./workspace.js";

class PlannerPage extends PageElement {
  /** @type {Session | undefined} */
  #session;
  /** @type {Board | undefined} */
  #board;
  /** @type {unknown} */
  #error;
  #isImporting = false;

  get source() {
    return this.#board;
  }

  connectedCallback() {
    super.connectedCallback();
    addEventListener("hashchange", () => this.#begin());
    this.addEventListener("open-shop", (event) => this.#begin(/** @type {CustomEvent<string>} */ (event).detail));
    this.#begin();
  }

  /**
   * Each key and each shop gets a board of its own, so that nothing of the last one's is left.
   * @param {string} [wanted]
   */
  async #begin(wanted = namesInTheAddress()[0]) {
    this.#board?.store.stop();
    this.#board = this.#session = this.#error = undefined;
    this.requestUpdate();
    await this.#attempt(async () => {
      this.#session = await Session.open();
      const { shops } = this.#session;
      const shop = shops.find((id) => id === wanted) ?? shops[0];
      if (shop === undefined) return;
      history.replaceState(null, "", addressOf(shop));
      this.#board = new Board(this.#session, shop);
      this.#board.store.refresh();
    });
  }

  /** @param {() => Promise<unknown>} action */
  async #attempt(action) {
    await action().catch((error) => (this.#error = error));
    this.requestUpdate();
  }

  #emptyScreen() {
    const openImport = async () => {
      await import("../importing/dialog.js");
      this.#isImporting = true;
    };
    const importing = button("Import a spreadsheet", () => this.#attempt(openImport), { look: "primary" });
    const closed = () => this.redraw(() => (this.#isImporting = false));
    return html`
      <section id="empty" class="screen">
        <h2>No shop yet</h2>
        <p>Start from your ERP's list of open orders, with a row for each step. Making a shop needs an admin key.</p>
        <p>
          ${this.#session?.may("admin") ? importing : nothing}
          ${button("Get the template", () => this.#attempt(() => download("template")))}
        </p>
      </section>
      ${this.#isImporting ? html`<import-dialog .session=${this.#session} @closed=${closed}></import-dialog>` : nothing}`;
  }

  #screen() {
    const board = this.#board;
    const error = this.#error ?? board?.store.trouble;
    if (hasStatus(error, 401)) return html`<sign-in @signed-in=${() => this.#begin()}></sign-in>`;
    if (board?.store.isReady) return keyed(board, html`<board-workspace .board=${board}></board-workspace>`);
    if (error) {
      return html`
        <section id="failed" class="screen">
          <h2>Reshop cannot be reached</h2><p>${reasonFor(error)}</p>
          ${button("Try again", () => this.#begin(), { look: "primary" })}
        </section>`;
    }
    if (this.#session && !board) return this.#emptyScreen();
    return html`<section id="loading" class="screen" role="status"><h2>Loading…</h2></section>`;
  }

  render() {
    const isShown = this.#board?.store.isReady && !hasStatus(this.#board.store.trouble, 401);
    const board = isShown ? this.#board : undefined;
    const header = html`<board-header .board=${board} .session=${this.#session}></board-header>`;
    return html`${keyed(board ?? this.#session, header)}${this.#screen()}`;
  }
}

customElements.define("planner-page", PlannerPage);

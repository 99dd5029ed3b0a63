// @ts-check
// The shop, its clock, what others have done to it, and the actions. It calls up `open-shop`.

import { html, nothing } from "../lit.js";
import { key } from "../service/http.js";
import { asOptions, button, select } from "../ui/controls.js";
import { PageElement } from "../ui/element.js";
import { RULE } from "../ui/menu.js";
import { signOut } from "../ui/sign-in.js";
import { newsText } from "../words/history.js";

/** @typedef {import("../ui/menu.js").Entry} Entry */

const NOTHING_TO_UNDO = "This tab has nothing to undo. Anything else can be taken back in History.";

/**
 * @param {Board} board
 * @returns {Entry[]}
 */
function changeMenu(board) {
  /** @type {(text: string, name: Parameters<Board["openChange"]>[0]) => Entry} */
  const change = (text, name) => [text, () => board.openChange(name)];
  return [
    ["Quote a date", () => board.open({ kind: "order", isQuote: true })],
    RULE,
    change("Breakdown", "breakdown"),
    change("Repair", "repair"),
    change("Overrun", "overrun"),
    change("Pause", "pause"),
    change("Resume", "resumption"),
    change("Scrap", "scrap"),
    RULE,
    change("Maintenance", "maintenance"),
    change("Holiday", "holiday"),
    change("Overtime", "overtime"),
    change("Off sick", "offSick"),
    RULE,
    change("Add a machine", "newMachine"),
    ...(board.may("planner") ? [change("What the shop aims for", "aim")] : []),
  ];
}

class BoardHeader extends PageElement {
  /** @type {Board | undefined} */
  board;
  /** @type {import("../service/session.js").Session | undefined} */
  session;

  get source() {
    return this.board;
  }

  /** @param {Board} board */
  #place({ session, store }) {
    const { shop, time } = store;
    const openShop = (/** @type {string} */ id) => this.callUp("open-shop", id);
    return html`
      ${select(asOptions(session.shops), shop.id, openShop, { id: "shops", label: "Shop" })}
      <span id="clock">${time.day(time.now)} ${time.clock(time.now)}<span> · ${shop.timezone}</span></span>`;
  }

  /** @param {Board} board */
  #news(board) {
    const [last, ...earlier] = board.store.history.news;
    const text = last && `Meanwhile: ${newsText(last)}${earlier.length ? `, and ${earlier.length} more` : ""}`;
    const link = text ? button(text, () => board.open({ kind: "history" })) : nothing;
    return html`<div id="news" role="status">${link}</div>`;
  }

  /** @param {Board} board */
  #actions(board) {
    const deed = board.deeds.last;
    const undo = () => (deed ? board.openChange("undo", deed) : board.say(NOTHING_TO_UNDO));
    return html`
      ${button("Rush order", () => board.open({ kind: "order", isQuote: false }), { look: "primary" })}
      <menu-button name="Change" .entries=${changeMenu(board)}></menu-button>
      ${button("Import", () => board.open({ kind: "import" }))}
      <button type="button" title=${deed ? `Undo ${deed.label}` : nothing} @click=${undo}>Undo</button>`;
  }

  get #moreMenu() {
    const { board } = this;
    /** @type {Entry[]} */
    const entries = [];
    if (board)
      entries.push(
        ["Export", () => board.open({ kind: "export" })],
        ["History", () => board.open({ kind: "history" })],
      );
    if (key.get() && this.session) entries.push(["Sign out", signOut]);
    return entries;
  }

  render() {
    const { board } = this;
    const more = this.#moreMenu;
    return html`
      <header>
        ${board ? button("Skip to the chart", () => board.focusTheChart(), { id: "skip" }) : nothing}
        <h1><img src="static/icon.svg" alt="" width="22" height="22"> <span>Reshop</span></h1>
        ${board ? [this.#place(board), this.#news(board)] : nothing}
        <nav aria-label="Actions">
          ${board?.may("mes") ? this.#actions(board) : nothing}
          ${more.length ? html`<menu-button name="More" .entries=${more}></menu-button>` : nothing}
        </nav>
      </header>`;
  }
}

customElements.define("board-header", BoardHeader);

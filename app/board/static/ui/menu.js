// @ts-check
// A button with a menu. The `popover` attribute would do this, but it is too new for a floor's tablets.

import { html } from "../lit.js";
import { button } from "./controls.js";
import { PageElement } from "./element.js";

export const RULE = null;

/** @typedef {[text: string, action: () => unknown] | typeof RULE} Entry */

class MenuButton extends PageElement {
  static properties = { name: {}, entries: { attribute: false } };

  #isOpen = false;
  #listening = new AbortController();

  constructor() {
    super();
    this.name = "";
    /** @type {Entry[]} */
    this.entries = [];
  }

  connectedCallback() {
    super.connectedCallback();
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    document.addEventListener("click", (click) => click.composedPath().includes(this) || this.#close(), { signal });
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.#close(), { signal });
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    this.#listening.abort();
  }

  /** The focus goes back to the menu's button, and so does a dialog's once that closes. */
  #close() {
    if (!this.#isOpen) return;
    if (this.matches(":focus-within")) this.own("button").focus();
    this.redraw(() => (this.#isOpen = false));
  }

  /** @param {Entry} entry */
  #entry(entry) {
    if (entry === RULE) return html`<hr>`;
    const [text, action] = entry;
    return button(text, () => {
      this.#close();
      action();
    });
  }

  render() {
    const toggle = () => this.redraw(() => (this.#isOpen = !this.#isOpen));
    return html`
      <button class="opener" aria-expanded=${this.#isOpen} @click=${toggle}>${this.name}</button>
      <div class="menu" ?hidden=${!this.#isOpen}>${this.entries.map((entry) => this.#entry(entry))}</div>`;
  }
}

customElements.define("menu-button", MenuButton);

// @ts-check
// What all the elements of both pages have in common.

import { LitElement } from "../lit.js";

/** It draws into the page itself, so that labels, styles and printing work across elements. */
export class PageElement extends LitElement {
  /** @type {EventTarget | undefined} */
  #followed;
  #onChange = () => this.requestUpdate();

  /**
   * The element is drawn again whenever this sends `change`.
   * @returns {EventTarget | undefined}
   */
  get source() {
    return undefined;
  }

  createRenderRoot() {
    return this;
  }

  connectedCallback() {
    super.connectedCallback();
    this.classList.add("element");
    this.#follow(this.source);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    this.#follow(undefined);
  }

  /** @param {Map<PropertyKey, unknown>} changed */
  update(changed) {
    if (this.isConnected) this.#follow(this.source);
    super.update(changed);
  }

  /** @param {EventTarget | undefined} source */
  #follow(source) {
    if (source === this.#followed) return;
    this.#followed?.removeEventListener("change", this.#onChange);
    source?.addEventListener("change", this.#onChange);
    this.#followed = source;
  }

  /**
   * Changes the element's own state, and draws it again.
   * @param {() => unknown} [change]
   */
  redraw(change) {
    change?.();
    this.requestUpdate();
  }

  /**
   * Returns a part of its own markup.
   * @template {Element} [Kind=HTMLElement]
   * @param {string} selector
   * @returns {Kind}
   */
  own(selector) {
    const found = this.querySelector(selector);
    if (!found) throw new Error(`${this.localName} has no ${selector}`);
    return /** @type {Kind} */ (found);
  }

  /**
   * Tells the element that holds this one.
   * @param {string} type
   * @param {unknown} [detail]
   */
  tell(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  /**
   * Tells whichever element further up listens for it.
   * @param {string} type
   * @param {unknown} [detail]
   */
  callUp(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  }
}

/** Stands for a property that the holding element sets before the first drawing. */
export const GIVEN = /** @type {never} */ (undefined);

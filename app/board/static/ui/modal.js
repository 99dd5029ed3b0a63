// @ts-check
// A dialog, which is open for as long as it is in the page. It tells `closed`.

import { html } from "../lit.js";
import { reasonsFor } from "../words/messages.js";
import { button, errorList, insteadOfSubmitting } from "./controls.js";
import { PageElement } from "./element.js";

export class Modal extends PageElement {
  /** @type {unknown} */
  error;
  isSending = false;
  isClosed = false;

  /** What its main button does. */
  async submit() {}

  firstUpdated() {
    this.#dialog.showModal();
  }

  /** @returns {HTMLDialogElement} */
  get #dialog() {
    return this.own("dialog");
  }

  close() {
    this.#dialog.close();
    this.#onClosed();
  }

  #onClosed() {
    this.isClosed = true;
    this.tell("closed");
  }

  /** Drawing may ask the service, which a closed dialog must not. */
  performUpdate() {
    if (!this.isClosed) super.performUpdate();
  }

  /**
   * Shows why the action failed, if it does. The main button is off meanwhile.
   * @param {() => Promise<unknown>} action
   */
  async attempt(action) {
    if (this.isSending) return;
    this.error = undefined;
    this.isSending = true;
    this.requestUpdate();
    try {
      await action();
    } catch (error) {
      this.error = error;
    }
    this.isSending = false;
    this.requestUpdate();
  }

  /**
   * @param {{id: string, title: string, body: unknown, footer: unknown, errors?: string[]}} parts
   */
  frame({ id, title, body, footer, errors = this.error ? reasonsFor(this.error) : [] }) {
    return html`
      <dialog id=${id} aria-labelledby="${id}-title" @close=${() => this.#onClosed()}>
        <form @submit=${insteadOfSubmitting(() => this.attempt(() => this.submit()))}>
          <h2 id="${id}-title">${title}</h2>
          ${body}
          ${errorList(errors)}
          <footer>${footer}</footer>
        </form>
      </dialog>`;
  }

  closeButton(text = "Close") {
    return button(text, () => this.close());
  }

  /** @param {string} text */
  mainButton(text, isOff = false) {
    return html`<button class="primary" ?disabled=${isOff || this.isSending}>${text}</button>`;
  }
}

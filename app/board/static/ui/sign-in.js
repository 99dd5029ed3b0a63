// @ts-check
// The form for a key. It tells `signed-in`.

import { html } from "../lit.js";
import { key } from "../service/http.js";
import { insteadOfSubmitting } from "./controls.js";
import { PageElement } from "./element.js";

/** The next person at this browser must find nothing of the last one's. */
export function signOut() {
  sessionStorage.clear();
  location.reload();
}

class SignIn extends PageElement {
  #wasRefused = Boolean(key.get());

  firstUpdated() {
    key.drop();
    this.#field.focus();
  }

  /** @returns {HTMLInputElement} */
  get #field() {
    return this.own("input");
  }

  #submit() {
    key.set(this.#field.value);
    this.tell("signed-in");
  }

  render() {
    return html`
      <form id="sign-in" class="screen" @submit=${insteadOfSubmitting(() => this.#submit())}>
        <h2>Sign in</h2>
        <p>Enter the key that your administrator gave you. This tab keeps it until you close it.</p>
        <label>Key <input name="key" type="password" autocomplete="off" required></label>
        <p class="errors" role="alert">${this.#wasRefused ? "That key is unknown or revoked." : ""}</p>
        <button class="primary">Sign in</button>
      </form>`;
  }
}

customElements.define("sign-in", SignIn);

// @ts-check
// The page at a machine. It needs no more than an operator's key.

import { html, keyed, nothing } from "../lit.js";
import { hasStatus, isUnanswered, key } from "../service/http.js";
import { addressOf, namesInTheAddress, Session } from "../service/session.js";
import { asOptions, button, select } from "../ui/controls.js";
import { PageElement } from "../ui/element.js";
import { signOut } from "../ui/sign-in.js";
import { reasonFor } from "../words/messages.js";
import { count } from "../words/phrases.js";
import "./machine.js";
import { MachineStore } from "./store.js";

const RETRY_PAUSE = 5000;

class TabletPage extends PageElement {
  /** @type {Session | undefined} */
  #session;
  /** @type {MachineStore | undefined} */
  #store;
  /** @type {unknown} why there is no session */
  #error;
  #retry = 0;

  get source() {
    return this.#store;
  }

  connectedCallback() {
    super.connectedCallback();
    addEventListener("hashchange", () => this.#begin());
    this.#begin();
  }

  /** Each key gets a store of its own, so that nothing of the last one's rights is left. */
  async #begin() {
    clearTimeout(this.#retry);
    this.#store?.stop();
    this.#store = this.#session = this.#error = undefined;
    this.requestUpdate();
    try {
      this.#session = await Session.open();
      const [shop, machine] = namesInTheAddress();
      const id = shop || this.#session.shops[0];
      this.#store = id ? new MachineStore(id, machine) : undefined;
      this.#store?.refresh();
    } catch (error) {
      this.#error = error;
      if (isUnanswered(error)) this.#retry = setTimeout(() => this.#begin(), RETRY_PAUSE);
    }
    this.requestUpdate();
  }

  updated() {
    if (!this.#store?.isReady) return;
    const { shop, machine } = this.#store;
    document.title = `${machine} · Reshop`;
    history.replaceState(null, "", addressOf(shop.id, machine));
  }

  /** @param {MachineStore} store */
  #place(store) {
    const { shop, time, machine } = store;
    const names = shop.machines.map(({ id }) => id);
    const options = [...(names.includes(machine) ? [] : [[machine, "Choose a machine"]]), ...asOptions(names)];
    return html`
      ${select(options, machine, (name) => store.turnTo(name), { id: "machines", label: "Machine" })}
      <span id="clock">${shop.id} · ${time.day(time.now)} ${time.clock(time.now)}</span>`;
  }

  /** @param {MachineStore} store */
  #post(store) {
    const { waiting, refused } = store.outbox;
    const age = store.isReady ? `This list is as of ${store.time.moment(store.time.now)}.` : "";
    const kept = waiting.length ? `${count(waiting.length, "report is", "reports are")} kept, and will be sent.` : "";
    const refusal = (/** @type {import("./outbox.js").Letter} */ letter) => html`
      <div class="banner refusal" role="alert">
        <span>Not accepted: ${letter.label}. ${letter.refusal}</span>
        ${button("Dismiss", () => this.redraw(() => store.outbox.drop(letter)))}
      </div>`;
    const trouble = html`<div id="notice" class="banner" role="alert">${reasonFor(store.trouble)} ${age} ${kept}</div>`;
    return html`${store.trouble ? trouble : nothing}${refused.map(refusal)}`;
  }

  #body() {
    const store = this.#store;
    if (hasStatus(this.#error ?? store?.trouble, 401))
      return html`<sign-in @signed-in=${() => this.#begin()}></sign-in>`;
    if (this.#error) return html`<div id="notice" class="banner" role="alert">${reasonFor(this.#error)}</div>`;
    if (!store)
      return html`<p class="screen" role="status">${this.#session ? "There is no shop yet." : "Loading…"}</p>`;
    const work = html`<machine-work .store=${store} .session=${this.#session}></machine-work>`;
    return html`${this.#post(store)}${store.isReady ? keyed(store.machine, work) : nothing}`;
  }

  render() {
    const isSignedIn = key.get() && !hasStatus(this.#error ?? this.#store?.trouble, 401);
    return html`
      <header>
        <h1><img src="static/icon.svg" alt="Reshop" width="28" height="28"></h1>
        ${this.#store?.isReady ? this.#place(this.#store) : nothing}
        ${isSignedIn ? button("Sign out", signOut, { id: "sign-out" }) : nothing}
      </header>
      ${this.#body()}`;
  }
}

customElements.define("tablet-page", TabletPage);

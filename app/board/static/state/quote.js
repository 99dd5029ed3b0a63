// @ts-check
// A rush order that is only a question. It is asked again whenever the shop has moved on.

import { hasStatus, isUnanswered, newEventId } from "../service/http.js";
import { Saved } from "../service/saved.js";
import { Choice } from "./choice.js";

const PAUSE_AFTER_REPORTS = 30_000; // A busy floor must not keep the worker asking.

export class Quote {
  /** @type {Choice | undefined} */
  choice;
  /** @type {unknown} why it could not be asked again */
  refusal;
  wasAskedAgain = false;

  #store;
  /** @type {Saved<{event: Api.JobInsertion, run: string, position: number, askedAt: number}>} */
  #saved;

  /** @param {ShopStore} store */
  constructor(store) {
    this.#store = store;
    this.#saved = new Saved(sessionStorage, "quote", store.api.id);
  }

  get isOutOfDate() {
    return this.#store.history.position > (this.#saved.read()?.position ?? Infinity);
  }

  /** @param {Api.JobInsertion} event */
  async ask(event) {
    this.wasAskedAgain = false;
    await this.#send(event);
  }

  async askAgain() {
    const saved = this.#saved.read();
    if (!saved) return;
    this.wasAskedAgain = true;
    try {
      await this.#send({ ...saved.event, id: newEventId(), at: this.#store.stampNow() });
    } catch (error) {
      if (isUnanswered(error)) throw error;
      this.refusal = error;
      this.#saved.write({ ...saved, position: this.#store.history.position });
      this.#store.changed();
    }
  }

  drop() {
    this.#saved.write(null);
    this.choice?.leave();
    this.choice = this.refusal = undefined;
  }

  /** It is called in each beat. */
  async follow() {
    const saved = this.#saved.read();
    if (!saved) return;
    if (!this.choice?.isComplete) return this.#read(saved.run);
    const hasWaited = Date.now() > saved.askedAt + PAUSE_AFTER_REPORTS;
    if (this.isOutOfDate && (hasWaited || this.#store.history.lastDecision > saved.position)) await this.askAgain();
  }

  /** @param {Api.JobInsertion} event */
  async #send(event) {
    const { position } = this.#store.history;
    const run = await this.#store.api.tell(event);
    this.#saved.write({ event, run: run.id, position, askedAt: Date.now() });
    this.refusal = undefined;
    this.#show(run);
  }

  /** @param {Api.RunView} run */
  #show(run) {
    this.choice?.leave();
    this.choice = new Choice(this.#store.api, run, () => this.#store.changed());
    this.#store.changed();
    return this.choice;
  }

  /** @param {string} id */
  async #read(id) {
    const run = await this.#store.api.run(id).catch((error) => {
      if (!hasStatus(error, 404)) throw error;
      return undefined;
    });
    if (this.#saved.read()?.run !== id) return;
    if (!run || run.committed) return this.drop();
    await (this.choice ?? this.#show(run)).follow(run);
  }
}

// @ts-check
// Reports that have not reached the service yet. They outlast the page, and each is sent until it is answered.

import { hasStatus, isUnanswered } from "../service/http.js";
import { Saved } from "../service/saved.js";
import { reasonFor } from "../words/messages.js";

const MOST_KEPT = 1000;

/** @typedef {{event: ShopEvent, label: string, refusal?: string}} Letter */

export class Outbox {
  /** @type {Saved<Letter[]>} */
  #saved;
  #api;

  /** @param {import("../service/shop-api.js").ShopApi} api */
  constructor(api) {
    this.#api = api;
    this.#saved = new Saved(localStorage, "outbox", api.id);
  }

  /** Another tab may share them, so they are read afresh each time. */
  get #letters() {
    return this.#saved.read() ?? [];
  }

  get waiting() {
    return this.#letters.filter(({ refusal }) => !refusal);
  }

  get refused() {
    return this.#letters.filter(({ refusal }) => refusal);
  }

  /** @param {Letter[]} letters */
  add(letters) {
    const all = [...this.#letters, ...letters];
    if (all.length > MOST_KEPT) throw new Error(`${MOST_KEPT} reports are waiting, and this tablet can keep no more.`);
    this.#saved.write(all);
  }

  /** @param {Letter} letter */
  drop({ event }) {
    this.#saved.write(this.#letters.filter((other) => other.event.id !== event.id));
  }

  /**
   * Sends them in order. It throws, and keeps the rest, if the service cannot be reached or wants another key.
   * @param {(letter: Letter) => void} onSent
   */
  async send(onSent) {
    for (const letter of this.waiting) {
      try {
        await this.#api.report(letter.event);
        this.drop(letter);
        onSent(letter);
      } catch (error) {
        if (isUnanswered(error) || hasStatus(error, 401, 403)) throw error;
        const refused = { ...letter, refusal: reasonFor(error) };
        this.#saved.write(this.#letters.map((other) => (other.event.id === letter.event.id ? refused : other)));
      }
    }
  }
}

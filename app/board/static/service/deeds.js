// @ts-check
// What this tab has done to a shop, so that it can be taken back, the last first.

import { Saved } from "./saved.js";

const REMEMBERED = 50;

export class Deeds {
  /** @type {Saved<Deed[]>} */
  #saved;

  /** @param {string} shop */
  constructor(shop) {
    this.#saved = new Saved(sessionStorage, "done", shop);
  }

  get last() {
    return this.#saved.read()?.at(-1);
  }

  /** @param {Deed} deed */
  remember(deed) {
    this.#saved.write([...this.#otherThan(deed.target), deed].slice(-REMEMBERED));
  }

  /** @param {Target} target */
  forget(target) {
    this.#saved.write(this.#otherThan(target));
  }

  /** @param {Target} target */
  #otherThan(target) {
    return (this.#saved.read() ?? []).filter((deed) => JSON.stringify(deed.target) !== JSON.stringify(target));
  }
}

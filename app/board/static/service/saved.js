// @ts-check
// What the browser keeps of one shop, for this tab or for good.

/** @template Value */
export class Saved {
  #storage;
  #key;

  /**
   * @param {Storage} storage
   * @param {string} name
   * @param {string} shop
   */
  constructor(storage, name, shop) {
    this.#storage = storage;
    this.#key = `${name} ${shop}`;
  }

  /** @returns {Value | null} */
  read() {
    return JSON.parse(this.#storage.getItem(this.#key) ?? "null");
  }

  /** @param {Value | null} value */
  write(value) {
    if (value === null) this.#storage.removeItem(this.#key);
    else this.#storage.setItem(this.#key, JSON.stringify(value));
  }
}

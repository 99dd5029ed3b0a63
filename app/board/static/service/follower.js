// @ts-check
// Keeps up with a shop, whatever the page is showing. It sends `change` when there is something new.

import { ShopTime } from "../words/time.js";
import { hasStatus } from "./http.js";
import { ShopApi } from "./shop-api.js";

const USUAL_PAUSE = 2000;
const MINUTE_OF_A_STAMP = "2027-01-04T06:00".length;

export class Follower extends EventTarget {
  /** @type {Api.Pulse | undefined} */
  pulse;
  /** @type {unknown} why what it holds may be out of date */
  trouble;
  /** It rises each time that the shop is read anew. */
  edition = 0;

  /** @type {{shop: Shop, time: ShopTime} | undefined} */
  #read;
  #readFor = "";
  #serverIsAheadBy = 0;
  #timer = 0;
  #lastBeat = Promise.resolve();
  #listening = new AbortController();

  /** @param {string} id */
  constructor(id) {
    super();
    this.api = new ShopApi(id);
    const { signal } = this.#listening;
    document.addEventListener("visibilitychange", () => document.hidden || this.refresh(), { signal });
    addEventListener("online", () => this.refresh(), { signal });
  }

  get isReady() {
    return this.#read !== undefined;
  }

  get #whenReady() {
    if (!this.#read) throw new Error("The shop has not been read yet.");
    return this.#read;
  }

  get shop() {
    return this.#whenReady.shop;
  }

  get time() {
    return this.#whenReady.time;
  }

  /** The shop's clock at this very moment, also while the service is out of reach. */
  stampNow() {
    if (this.shop.clock === "event") return this.shop.now;
    return new Date(Math.max(Date.now() + this.#serverIsAheadBy, this.time.now)).toISOString();
  }

  /** Resolves once all that happened before the call is known, or `trouble` says why not. */
  refresh() {
    this.#lastBeat = this.#lastBeat.then(() => this.#beat());
    return this.#lastBeat;
  }

  /** The next refresh reads the shop, even if it has not changed. */
  forget() {
    this.#readFor = "";
  }

  stop() {
    this.#listening.abort();
    clearTimeout(this.#timer);
  }

  changed() {
    this.dispatchEvent(new Event("change"));
  }

  /** The time until the next beat. */
  get pause() {
    return USUAL_PAUSE;
  }

  /** Comes first in each beat. */
  async beforeReading() {}

  /**
   * Reads what else a page needs of a shop that has changed.
   * @param {Promise<Shop>} _shop
   * @returns {Promise<() => void>} a function that puts it in place, so that all changes at once
   */
  async readMore(_shop) {
    return () => {};
  }

  /**
   * Runs in each beat, beside the reading.
   * @param {Api.Pulse} _pulse
   */
  async onPulse(_pulse) {}

  /** Comes last in each beat. */
  async afterReading() {}

  async #beat() {
    clearTimeout(this.#timer);
    if (this.#listening.signal.aborted) return;
    const before = this.#signature();
    try {
      await this.beforeReading();
      if (!document.hidden || !this.isReady) await this.#keepUp();
      this.trouble = undefined;
    } catch (error) {
      this.trouble = error;
    }
    if (this.#signature() !== before) this.changed();
    if (!hasStatus(this.trouble, 401)) this.#timer = setTimeout(() => this.refresh(), this.pause);
  }

  #signature() {
    return JSON.stringify([String(this.trouble), this.pulse?.handouts, this.pulse?.failing_connections]);
  }

  async #keepUp() {
    const pulse = await this.api.pulse();
    this.pulse = pulse;
    this.#serverIsAheadBy = Date.parse(pulse.server_time) - Date.now();
    const hasChanged = this.#readFor !== this.#stateIn(pulse);
    await Promise.all([hasChanged && this.#readShop(pulse), this.onPulse(pulse)]);
    await this.afterReading();
  }

  /**
   * With the wall clock, overdue work slides from minute to minute without any event.
   * @param {Api.Pulse} pulse
   */
  #stateIn({ state, server_time }) {
    return this.#read?.shop.clock === "wall" ? `${state} ${server_time.slice(0, MINUTE_OF_A_STAMP)}` : state;
  }

  /** @param {Api.Pulse} pulse */
  async #readShop(pulse) {
    const reading = this.api.shop();
    const [shop, putInPlace] = await Promise.all([reading, this.readMore(reading)]);
    this.#read = { shop, time: new ShopTime(shop) };
    this.#readFor = this.#stateIn(pulse);
    this.edition += 1;
    putInPlace();
    this.changed();
  }
}

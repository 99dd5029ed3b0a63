// @ts-check
// A run, its alternatives, and which of them the planner is looking at.

import { hasStatus } from "../service/http.js";

const UNNOTICED_WAIT = 50;
const PREFETCHED_OPERATIONS = 500_000;

/** @param {Api.RunView} run */
export const isBusy = ({ status }) => status === "queued" || status === "running";

/** What is wanted now is drawn before more is fetched. */
export const afterTheNextFrame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));

export class Choice {
  /** @type {Api.Listing | undefined} */
  listing;
  isExpired = false;
  /** @type {string | undefined} an alternative's id, unless the planner goes with the recommended one */
  pickedByHand;
  /** @type {string | undefined} */
  compared;
  /** @type {ShownAlternative | undefined} */
  shown;
  /** @type {ShownAlternative | undefined} */
  shownBelow;
  /** Whether the planner had picked an alternative that is no longer on offer. */
  hasLostAPick = false;

  #api;
  #onChange;
  /** @type {Map<string, Promise<ShownAlternative | undefined>>} */
  #details = new Map();
  #isShownFinal = false;

  /**
   * @param {import("../service/shop-api.js").ShopApi} api
   * @param {Api.RunView} run
   * @param {() => void} onChange
   */
  constructor(api, run, onChange) {
    this.#api = api;
    this.run = run;
    this.#onChange = onChange;
  }

  get isBusy() {
    return isBusy(this.run);
  }

  /** Whether there is nothing more to read of its run. */
  get isComplete() {
    return this.#isShownFinal;
  }

  /** `keep` comes first. */
  get alternatives() {
    return this.listing?.keep ? [this.listing.keep, ...this.listing.alternatives] : [];
  }

  get picked() {
    return this.pickedByHand ?? this.listing?.recommended ?? undefined;
  }

  /** Whether what is shown is what a commit would take. */
  get isSettled() {
    return this.#isShownFinal && this.shown !== undefined && this.shown.id === this.picked;
  }

  /**
   * Reads the alternatives of the run as it now stands.
   * @param {Api.RunView} run
   */
  async follow(run) {
    const listing = await this.#api.alternatives(run.id).catch((error) => {
      if (!hasStatus(error, 410)) throw error;
      return undefined;
    });
    // Only the end of a run gives its alternatives their chances and safe dates.
    if (this.isBusy && !isBusy(run)) this.#details.clear();
    Object.assign(this, { run, listing, isExpired: !listing });
    const ids = this.alternatives.map(({ id }) => id);
    if (this.pickedByHand && !ids.includes(this.pickedByHand)) {
      this.pickedByHand = undefined;
      this.hasLostAPick = true;
    }
    if (this.compared && !ids.includes(this.compared)) this.compared = undefined;
    // A large alternative is slow to come, and the rest is worth a look meanwhile.
    const meanwhile = setTimeout(() => this.#onChange(), UNNOTICED_WAIT);
    await this.#show().finally(() => clearTimeout(meanwhile));
    if (!this.isBusy) this.#prefetch(ids);
  }

  /** @param {string} id */
  pick(id) {
    this.pickedByHand = id;
    this.hasLostAPick = false;
    return this.#show();
  }

  /** @param {string} id empty for the current plan */
  compareWith(id) {
    this.compared = id || undefined;
    return this.#show();
  }

  /** Drops what was fetched ahead, and fetches no more. */
  leave() {
    this.#details = new Map();
    this.#onChange = () => {};
  }

  async #show() {
    const { picked, compared, isBusy } = this;
    const [shown, shownBelow] = await Promise.all([this.#detail(picked), this.#detail(compared)]);
    if (picked !== this.picked || compared !== this.compared || isBusy !== this.isBusy) return;
    Object.assign(this, { shown: shown ?? (isBusy ? this.shown : undefined), shownBelow });
    this.#isShownFinal = !isBusy;
    this.#onChange();
  }

  /** @param {string | undefined} id */
  #detail(id) {
    if (id === undefined) return undefined;
    const known = this.#details.get(id);
    if (known) return known;
    // A running search may replace its favourite at any moment, but always has one.
    const isFleeting = this.isBusy && id !== this.pickedByHand && id !== this.compared;
    const request = this.#api.alternative(this.run.id, isFleeting ? "recommended" : id).catch((error) => {
      this.#details.delete(id);
      if (!hasStatus(error, 404)) throw error; // A running search has replaced it, and the next beat catches up.
      return undefined;
    });
    this.#details.set(id, request);
    return request;
  }

  /** @param {string[]} ids */
  async #prefetch(ids) {
    const details = this.#details;
    const affordable = PREFETCHED_OPERATIONS / (this.shown?.gantt.operations.length || 1);
    await afterTheNextFrame();
    for (const id of ids.slice(0, affordable)) {
      if (details === this.#details) await this.#detail(id)?.catch(() => undefined);
    }
  }
}

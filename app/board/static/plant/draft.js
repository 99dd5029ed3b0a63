// @ts-check
// What the planner has changed of the plant, and not applied yet. It outlasts a reload, and a colleague's change.

import { Saved } from "../service/saved.js";
import { isSame, mergedPlant } from "./merging.js";
import { plantOf } from "./model.js";

export class PlantDraft {
  /** @type {Saved<{base: Plant, plant: Plant, wasMerged: boolean}>} */
  #saved;

  /** @param {Shop} shop */
  constructor(shop) {
    this.#saved = new Saved(sessionStorage, "plant", shop.id);
    this.base = plantOf(shop);
    const kept = this.#saved.read();
    const isBehind = kept !== null && !isSame(kept.base, this.base);
    this.plant = isBehind ? mergedPlant(kept.base, kept.plant, this.base) : (kept?.plant ?? structuredClone(this.base));
    /** Whether the shop's plant has changed since the planner began. */
    this.wasMerged = isBehind || Boolean(kept?.wasMerged);
  }

  save() {
    const { base, plant, wasMerged } = this;
    this.#saved.write(isSame(base, plant) ? null : { base, plant, wasMerged });
  }

  discard() {
    this.#saved.write(null);
  }
}

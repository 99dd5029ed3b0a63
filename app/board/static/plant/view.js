// @ts-check
// The Plant view. All that is changed in its form is applied as one event.

import { html, nothing } from "../lit.js";
import { productSection } from "../products/section.js";
import { BoardElement } from "../state/element.js";
import { button, insteadOfSubmitting, warningList } from "../ui/controls.js";
import { Reading } from "../ui/reading.js";
import { PlantDraft } from "./draft.js";
import { plantForm } from "./form.js";
import { isSame } from "./merging.js";

const MERGED = "Somebody has changed the plant meanwhile. Their changes show here too, and what you typed is kept.";

class PlantView extends BoardElement {
  view = "plant";

  /** @type {Reading<Api.ProductList>} */
  #products = new Reading(this);

  willUpdate() {
    this.#products.ask(this.store.history.lastDecision, () => this.store.api.products());
  }

  render() {
    const { board, store } = this;
    const draft = new PlantDraft(store.shop);
    const { plant, base } = draft;
    const isOff = isSame(plant, base);
    const mayChange = board.may("mes");
    const actions = html`
      ${button("Discard", () => this.redraw(() => draft.discard()), { isOff })}
      <button class="primary" ?disabled=${isOff}>Review the changes…</button>`;
    const form = plantForm(
      this,
      { plant, base, minute: store.time.minute },
      { onChange: () => draft.save(), isOff: !mayChange },
    );
    return html`
      <form id="plant-view" class="view" aria-label="Plant" @submit=${insteadOfSubmitting(() => board.openChange("plant"))}>
        <div class="toolbar"><h2>Plant</h2>${mayChange ? actions : nothing}</div>
        <div role="status" ?hidden=${!draft.wasMerged}>${warningList(draft.wasMerged ? [MERGED] : [])}</div>
        <div class="paper" tabindex="0" role="group" aria-label="The plant">${form}${productSection(board, this.#products.reply)}</div>
      </form>`;
  }
}

customElements.define("plant-view", PlantView);

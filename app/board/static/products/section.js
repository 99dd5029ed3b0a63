// @ts-check
// The products in the Plant view. Each is changed by itself, in a dialog.

import { html, nothing } from "../lit.js";
import { button, select } from "../ui/controls.js";

const MOST_BUTTONS = 30;

/** @type {(board: Board, list: Api.ProductList | undefined) => unknown} */
export function productSection(board, list) {
  const products = list?.products ?? [];
  const open = (/** @type {string | undefined} */ product) => board.open({ kind: "product", product });
  const choice =
    products.length > MOST_BUTTONS
      ? select([["", "Open a product…"], ...products.map((name) => [name])], "", open, { label: "Open a product" })
      : products.map((name) => button(name, () => open(name), { label: `Product ${name}` }));
  return html`
    <section id="products-section" class="plant">
      <div class="toolbar">
        <h3>Products</h3>
        <span class="hint">A routing that is said once. Each new order gets a copy.</span>
        ${board.may("mes") ? button("Add a product", () => open(undefined)) : nothing}
      </div>
      <div class="ticks">${choice}</div>
    </section>`;
}

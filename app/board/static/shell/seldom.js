// @ts-check
// The dialogs and the views of Materials and Plant, which the board does not need in order to open.

import "../changes/dialog.js";
import "../choosing/commit-dialog.js";
import "../history/dialog.js";
import "../history/export-dialog.js";
import "../importing/dialog.js";
import { html } from "../lit.js";
import "../materials/view.js";
import "../orders/card.js";
import "../orders/rush-dialog.js";
import "../plant/view.js";
import "../products/dialog.js";
import "../remedies/dialog.js";

/**
 * @param {Board} board
 * @param {DialogRequest} request
 */
export function dialogFor(board, request) {
  const closed = () => board.onClosed(request);
  const dialogs = {
    change: () => html`<change-dialog .board=${board} .request=${request} @closed=${closed}></change-dialog>`,
    order: () => html`<rush-dialog .board=${board} .request=${request} @closed=${closed}></rush-dialog>`,
    card: () => html`<order-card .board=${board} .request=${request} @closed=${closed}></order-card>`,
    remedies: () => html`<remedies-dialog .board=${board} .request=${request} @closed=${closed}></remedies-dialog>`,
    product: () => html`<product-dialog .board=${board} .request=${request} @closed=${closed}></product-dialog>`,
    commit: () => html`<commit-dialog .board=${board} @closed=${closed}></commit-dialog>`,
    export: () => html`<export-dialog .board=${board} @closed=${closed}></export-dialog>`,
    history: () => html`<history-dialog .board=${board} @closed=${closed}></history-dialog>`,
    import: () => html`<import-dialog .board=${board} .session=${board.session} @closed=${closed}></import-dialog>`,
  };
  return dialogs[request.kind]();
}

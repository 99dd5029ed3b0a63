// @ts-check
// The kinds of element that the board is made of. Each is given the board, and is drawn again when that changes.

import { GIVEN, PageElement } from "../ui/element.js";
import { Modal } from "../ui/modal.js";

export class BoardElement extends PageElement {
  /** @type {Board} */
  board = GIVEN;
  /** @type {string | undefined} if it is part of a view, it rests while another is in front */
  view;

  get source() {
    return this.board;
  }

  get store() {
    return this.board.store;
  }

  shouldUpdate() {
    return this.view === undefined || this.view === this.board.view;
  }
}

/** @template {DialogRequest["kind"]} Kind */
export class BoardDialog extends Modal {
  /** @type {Board} */
  board = GIVEN;
  /** @type {DialogRequest & {kind: Kind}} */
  request = GIVEN;

  get source() {
    return this.board;
  }

  get store() {
    return this.board.store;
  }

  /**
   * Closes this dialog for another, or for a view.
   * @param {() => void} next
   */
  leaveFor(next) {
    this.close();
    next();
  }
}

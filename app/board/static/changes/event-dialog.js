// @ts-check
// A dialog that sends one event. What is typed outlasts a reload, and a lost answer neither loses nor doubles it.

import { isOfKind, isUnanswered, newEventId } from "../service/http.js";
import { BoardDialog } from "../state/element.js";
import { GIVEN } from "../ui/element.js";
import { reasonsFor } from "../words/messages.js";

const UNANSWERED = "No answer came, so it is not known whether this arrived. Send it again: it counts only once.";
const ARRIVED = "What you sent before did arrive, as it was then. Undo takes it back. Sending this adds to it.";

/**
 * @template Typed
 * @typedef {object} Draft
 * @property {string} id the event's
 * @property {number} basedOn the version that the planner has seen
 * @property {Typed} typed
 * @property {{event: ShopEvent, typed: string}} [unanswered]
 */

/**
 * @template {DialogRequest["kind"]} Kind
 * @template Typed
 * @extends {BoardDialog<Kind>}
 */
export class EventDialog extends BoardDialog {
  /** @type {Draft<Typed>} */
  draft = GIVEN;
  #hasArrived = false;

  /** @returns {Typed} */
  emptyForm() {
    return GIVEN;
  }

  /** Comes once the event is known to have arrived as it is typed. */
  onSent() {}

  connectedCallback() {
    super.connectedCallback();
    const saved = /** @type {Draft<Typed> | undefined} */ (this.board.draft);
    this.draft = saved ?? { id: newEventId(), basedOn: this.store.shop.version, typed: this.emptyForm() };
  }

  updated() {
    if (this.board.dialog !== this.request) return;
    if (this.draft.unanswered && !this.isSending && this.store.history.hasEvent(this.draft.id)) {
      if (this.#isAsSent) return this.#finish();
      this.#beginAnother();
    }
    this.board.draft = this.draft;
  }

  get #isAsSent() {
    return this.draft.unanswered?.typed === JSON.stringify(this.draft.typed);
  }

  #beginAnother() {
    this.draft = { id: newEventId(), basedOn: this.store.shop.version, typed: this.draft.typed };
    this.#hasArrived = true;
    this.error = undefined;
    this.requestUpdate();
  }

  #finish() {
    this.close();
    this.onSent();
  }

  /**
   * @param {ShopEvent} fresh
   * @param {(event: ShopEvent) => Promise<unknown>} post
   */
  async send(fresh, post) {
    const { draft } = this;
    const event = draft.unanswered && this.#isAsSent ? draft.unanswered.event : fresh;
    const typed = JSON.stringify(draft.typed);
    this.#hasArrived = false;
    try {
      await post(event);
    } catch (error) {
      if (isOfKind(error, "event-id-reused")) return this.#beginAnother();
      if (isUnanswered(error)) draft.unanswered = { event, typed };
      throw error;
    }
    this.#finish();
  }

  /**
   * Returns what to say of the last attempt, or else of this error.
   * @param {unknown} [other]
   */
  errorsWith(other) {
    if (this.draft.unanswered && isUnanswered(this.error)) return [UNANSWERED];
    const error = this.error ?? other;
    return [...(this.#hasArrived ? [ARRIVED] : []), ...(error ? reasonsFor(error) : [])];
  }
}

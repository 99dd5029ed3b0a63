// @ts-check
// Asks for one report. Its effect is only advice: what has happened can be reported with or without it.

import { html, nothing } from "../lit.js";
import { isUnanswered, newEventId } from "../service/http.js";
import { answersTo, areComplete, fieldsView, firstChoices } from "../ui/answers.js";
import { effectView } from "../ui/effect.js";
import { GIVEN } from "../ui/element.js";
import { Modal } from "../ui/modal.js";
import { Reading } from "../ui/reading.js";
import { reasonsFor } from "../words/messages.js";

const TYPING_PAUSE = 200;

class ReportDialog extends Modal {
  /** @type {import("./store.js").MachineStore} */
  store = GIVEN;
  /** @type {() => import("./reports.js").ReportForm | undefined} for the list as it is, unless its step has left it */
  describe = GIVEN;

  /** @type {import("./reports.js").ReportForm} */
  #form = GIVEN;
  #isGone = false;
  /** @type {Answers} */
  #typed = {};
  /** @type {EventBody[]} */
  #bodies = [];
  /** @type {unknown} what is wrong with the answers */
  #fault;
  /** @type {Reading<Api.Effect>} */
  #effect = new Reading(this);

  get source() {
    return this.store;
  }

  /** A shop that follows the times of events has to be told the time. */
  get #fields() {
    const { shop, time } = this.store;
    /** @type {Field} */
    const at = { name: "at", label: "At", type: "datetime-local", value: time.field(time.now) };
    const asksTheTime = shop.clock === "event" && !this.#form.confirm;
    return asksTheTime ? [...this.#form.fields, at] : this.#form.fields;
  }

  get #answers() {
    return answersTo(this.#fields, this.#typed);
  }

  /** @type {(body: EventBody) => ShopEvent} with the time of this very moment */
  #stamped = (body) => ({ ...body, id: newEventId(), at: this.#typed.at ?? this.store.stampNow() });

  willUpdate() {
    if (this.isSending) return;
    const form = this.describe();
    this.#isGone = !form;
    this.#form = form ?? this.#form;
    this.#typed = { ...firstChoices(this.#fields), ...this.#typed };
    this.#fault = undefined;
    this.#bodies = [];
    try {
      if (form && areComplete(this.#fields, this.#answers)) this.#bodies = form.events(this.#answers);
    } catch (fault) {
      this.#fault = fault;
    }
    const last = this.#bodies.at(-1);
    const question = [this.#bodies, this.#typed.at, this.store.edition];
    if (!last || this.#isOutOfTouch) this.#effect.clear();
    else this.#effect.ask(question, () => this.store.api.preview(this.#stamped(last)), TYPING_PAUSE);
  }

  get #isOutOfTouch() {
    return Boolean(this.store.trouble) || this.store.outbox.waiting.length > 0;
  }

  async submit() {
    const label = this.#form.title;
    const bodies = this.#bodies;
    this.#effect.forget();
    await this.store.report(bodies.map((body) => ({ event: this.#stamped(body), label })));
    this.tell("reported", bodies);
    this.close();
  }

  #effectView() {
    const { reply, error, isUnderWay } = this.#effect;
    if (this.#isGone) return html`<p class="hint">This step has left the list meanwhile.</p>`;
    if (this.#isOutOfTouch || isUnanswered(error)) {
      return html`<p class="hint">Its effect is not known. With no connection, the report is kept and sent later.</p>`;
    }
    if (isUnderWay) return html`<p class="hint">Working out the effect…</p>`;
    return reply ? effectView(reply, this.store.time) : nothing;
  }

  render() {
    const { title, hint, confirm = "Report" } = this.#form;
    const refusal = this.error ?? this.#fault ?? (isUnanswered(this.#effect.error) ? undefined : this.#effect.error);
    const advice = hint?.(this.#answers).trim();
    const type = (/** @type {string} */ name, /** @type {string} */ value) => {
      this.#typed[name] = value;
      this.error = undefined;
      this.requestUpdate();
    };
    return this.frame({
      id: "change",
      title,
      body: html`
        ${fieldsView(this.#fields, this.#answers, type)}
        ${advice ? html`<p class="advice">${advice}</p>` : nothing}
        <div class="effect" role="status">${this.#effectView()}</div>`,
      errors: refusal ? reasonsFor(refusal) : [],
      footer: [this.closeButton(), this.mainButton(confirm, !this.#bodies.length)],
    });
  }
}

customElements.define("report-dialog", ReportDialog);

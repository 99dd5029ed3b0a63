// @ts-check
// One dialog for every change to the plan. It shows the effect of what is typed on the shop as it stands.

import { html, nothing } from "../lit.js";
import { hasStatus, isOfKind, Problem } from "../service/http.js";
import { answersTo, areComplete, fieldsView, firstChoices } from "../ui/answers.js";
import { button } from "../ui/controls.js";
import { effectView } from "../ui/effect.js";
import { Reading } from "../ui/reading.js";
import { newsText } from "../words/history.js";
import { CHANGES } from "./all.js";
import { EventDialog } from "./event-dialog.js";

const TYPING_PAUSE = 200;

/** @typedef {{effect: Api.Effect, of: string, lastDecision: number}} Preview */

/** @param {string} text */
const hint = (text) => html`<p class="hint">${text}</p>`;

/** @extends {EventDialog<"change", Answers>} */
class ChangeDialog extends EventDialog {
  /** @type {Reading<Change>} */
  #describing = new Reading(this);
  /** @type {Change | undefined} the last that could be made */
  #change;
  /** @type {EventBody | null | undefined} none while the form is incomplete, and null if it changes nothing */
  #body;
  /** @type {unknown} what is wrong with the answers */
  #fault;
  /** @type {Reading<Preview>} */
  #preview = new Reading(this);
  /** @type {Preview | undefined} the first of what is typed now */
  #firstPreview;

  emptyForm() {
    return {};
  }

  get #answers() {
    return answersTo(this.#change?.fields ?? [], this.draft.typed);
  }

  /** @param {EventBody} body */
  #eventOf(body) {
    const { id, basedOn } = this.draft;
    // Only a decision can overwrite a colleague's, and an undo overwrites none.
    const based_on = this.#change?.undoes ? undefined : basedOn || undefined;
    return { id, at: this.store.stampNow(), solve: { objective: this.board.ownAim }, based_on, ...body };
  }

  get #question() {
    return JSON.stringify([this.#body, this.draft.basedOn]);
  }

  shouldUpdate() {
    const { name, subject } = this.request;
    const describe = /** @type {(store: ShopStore, subject?: object) => Change | Promise<Change>} */ (CHANGES[name]);
    if (!this.isSending) this.#describing.ask(this.store.edition, async () => describe(this.store, subject));
    return this.hasUpdated || !this.#describing.isUnderWay;
  }

  willUpdate() {
    if (this.isSending) return;
    this.#change = this.#describing.reply ?? this.#change;
    this.#readTheForm();
    const body = this.#body;
    if (!body) return this.#preview.clear();
    const { history, edition, trouble, api } = this.store;
    const basis = { of: this.#question, lastDecision: history.lastDecision };
    const read = async () => ({ ...basis, effect: await api.preview(this.#eventOf(body)) });
    this.#preview.ask([basis.of, edition, Boolean(trouble)], read, this.hasUpdated ? TYPING_PAUSE : 0);
    const { reply, error } = this.#preview;
    if (reply?.of !== this.#firstPreview?.of) this.#firstPreview = reply;
    // An undo that can never succeed must not hide the deeds before it.
    if (this.#change?.undoes && hasStatus(error, 422)) this.board.deeds.forget(this.#change.undoes);
  }

  #readTheForm() {
    const change = this.#describing.reply;
    this.#body = undefined;
    this.#fault = this.#describing.error;
    if (!change) return;
    this.draft.typed = { ...firstChoices(change.fields), ...this.draft.typed };
    try {
      if (areComplete(change.fields, this.#answers)) this.#body = change.event(this.#answers);
    } catch (fault) {
      this.#fault = fault;
    }
  }

  /** A report from the floor renews the preview too, but must not take the button from under the planner's hand. */
  get #isPreviewed() {
    const { reply } = this.#preview;
    return reply?.of === this.#question && reply.lastDecision === this.store.history.lastDecision;
  }

  async submit() {
    if (!this.#body || !this.#change) return;
    const { board, store } = this;
    const { title, undoes, onApplied } = this.#change;
    this.#preview.forget();
    const post = (/** @type {ShopEvent} */ event) => store.api.tell(event).then(onApplied);
    await this.send(this.#eventOf(this.#body), (event) =>
      board.tell(this.draft.id, undoes ? undefined : title, () => post(event)),
    );
  }

  onSent() {
    const { title = "", undoes, onApplied } = this.#change ?? {};
    onApplied?.();
    if (undoes) this.board.deeds.forget(undoes);
    this.board.say(`Done: ${title}.`);
  }

  #effectView() {
    const { reply, error } = this.#preview;
    if (this.#fault || error) return nothing;
    if (this.#body === undefined) return hint("Fill this in to see its effect.");
    if (this.#body === null) return hint("Change something to see its effect.");
    if (reply?.of !== this.#question) return hint("Working out the effect…");
    if (!this.#isPreviewed) return hint("The shop has changed, so the effect is being worked out again…");
    const [news] = this.store.history.news;
    const first = this.#firstPreview;
    const hasNews = news && reply.lastDecision !== first?.lastDecision;
    const isOther = hasNews || JSON.stringify(reply.effect) !== JSON.stringify(first?.effect);
    const renewal = html`<p class="warnings">Worked out again, as the shop has moved on.${hasNews ? ` ${newsText(news)}.` : ""}</p>`;
    return html`${isOther ? renewal : nothing}${effectView(reply.effect, this.store.time)}`;
  }

  /** Once the planner knows of a colleague's decision, they may overrule it. */
  #overruling() {
    const error = this.error ?? this.#preview.error;
    if (!(error instanceof Problem && isOfKind(error, "stale") && error.body.values?.field)) return nothing;
    return button("Use mine all the same", async () => {
      await this.store.refresh();
      this.draft.basedOn = this.store.shop.version;
      this.redraw(() => (this.error = undefined));
    });
  }

  render() {
    const {
      title = "That cannot be done",
      hint: advice,
      summary = [],
      fields = [],
      confirm = "Apply",
    } = this.#change ?? {};
    const type = (/** @type {string} */ name, /** @type {string} */ value) => {
      this.draft.typed[name] = value;
      this.redraw(() => (this.error = undefined));
    };
    const mayBeSent = this.#body && (this.#isPreviewed || this.draft.unanswered);
    return this.frame({
      id: "change",
      title,
      body: html`
        ${advice ? hint(advice) : nothing}
        ${summary.length ? html`<ul class="summary">${summary.map((line) => html`<li>${line}</li>`)}</ul>` : nothing}
        ${fieldsView(fields, this.#answers, type)}
        <div class="effect" role="status" ?hidden=${this.#fault || this.#preview.error}>${this.#effectView()}</div>`,
      errors: this.errorsWith(this.#fault ?? this.#preview.error),
      footer: [this.#overruling(), this.closeButton(), this.mainButton(confirm, !mayBeSent)],
    });
  }
}

customElements.define("change-dialog", ChangeDialog);

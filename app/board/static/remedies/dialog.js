// @ts-check
// "How to save it": asks for remedies, shows the search's progress, and offers each remedy for a preview.

import { ordersIn } from "../gantt/orders.js";
import { html, nothing } from "../lit.js";
import { explanation } from "../orders/reason.js";
import { isBusy } from "../state/choice.js";
import { BoardDialog } from "../state/element.js";
import { button } from "../ui/controls.js";
import { Reading } from "../ui/reading.js";
import { reasonsFor, sentencesOf } from "../words/messages.js";
import { eventsOf, MOST_LISTED, overtimeOf, sentenceOf, titleOf } from "./sentences.js";

const POLL_SECONDS = 0.3;
const SEARCHING = "Trying other priorities, overtime and splits…";
const SEARCHING_AGAIN = "The shop has changed, so Reshop is searching again…";
const ASSURANCE = "Each was planned and checked. Nothing changes until you apply one.";

/** @extends {BoardDialog<"remedies">} */
class RemediesDialog extends BoardDialog {
  /** @type {Reading<Api.Remedies | undefined>} */
  #remedies = new Reading(this);
  #progress = 0;

  willUpdate() {
    const { lastDecision } = this.store.history;
    this.#remedies.ask(String(lastDecision), () => this.#search(lastDecision));
  }

  /**
   * Cancels the search once the planner has stopped waiting, or something else was decided.
   * @param {number} lastDecision
   */
  async #search(lastDecision) {
    const { api, history } = this.store;
    const { job } = this.request;
    let run = await api.askForRemedies(job === undefined ? undefined : [job]);
    while (isBusy(run)) {
      if (!this.isConnected || history.lastDecision !== lastDecision) {
        await api.cancel(run.id).catch(() => undefined); // It may have ended by itself.
        return undefined;
      }
      this.redraw(() => (this.#progress = run.progress));
      run = await api.run(run.id, POLL_SECONDS);
    }
    if (run.status !== "done")
      throw new Error(`The search has stopped${run.error ? `: ${run.error}` : ""}. Try again.`);
    return api.remedies(run.id);
  }

  /** @param {Api.RemedyView["promises"][number]} promise */
  #whyNot({ job, reason }) {
    const { gantt, time } = this.store;
    const due = ordersIn(gantt).get(job)?.due;
    const summary =
      due && Date.parse(due) <= time.now
        ? `Nothing can save ${job}, as it was due ${time.moment(due)}. What does it still wait for?`
        : `Nothing was found that saves ${job}. Why?`;
    return html`<details><summary>${summary}</summary>${explanation(reason, time)}</details>`;
  }

  /** @param {Api.RemedyView} remedy */
  #offer(remedy) {
    const { board, store } = this;
    const title = titleOf(remedy, store.time);
    const sentence = sentenceOf(remedy, store, this.request.job === undefined);
    const overtime = overtimeOf(remedy, store).map((text) => html`<li>${text}</li>`);
    const allOvertime = html`<details><summary>All of the overtime</summary><ul>${overtime}</ul></details>`;
    const lost = remedy.promises.filter((promise) => !promise.can_be_saved && promise.reason.chain.length);
    const preview = () => board.openChange("remedy", { title, sentence, events: eventsOf(remedy) });
    return html`
      <li class=${remedy.newly_late.length ? "costly" : ""}>
        <div>
          <h3>${title}</h3><p>${sentence}</p>${overtime.length > MOST_LISTED ? allOvertime : nothing}${lost.map((one) => this.#whyNot(one))}
        </div>
        ${button("Preview", () => this.leaveFor(preview), { label: `Preview: ${title}` })}
      </li>`;
  }

  #body() {
    const { reply, isUnderWay } = this.#remedies;
    if (isUnderWay) {
      return html`
        <p class="hint" role="status">${reply ? SEARCHING_AGAIN : SEARCHING}</p>
        <progress max="1" aria-label="Search progress" value=${this.#progress}></progress>`;
    }
    if (!reply) return nothing;
    const notes = [...sentencesOf(reply.messages), reply.remedies.length ? ASSURANCE : ""];
    return html`
      <p class="hint" role="status">${notes.join(" ")}</p>
      <ol id="offers" aria-label="Remedies">${reply.remedies.map((remedy) => this.#offer(remedy))}</ol>`;
  }

  render() {
    const { error, isUnderWay } = this.#remedies;
    return this.frame({
      id: "remedies",
      title: `How to save ${this.request.job ?? "the late orders"}`,
      body: this.#body(),
      errors: error ? reasonsFor(error) : [],
      footer: this.closeButton(isUnderWay ? "Stop" : "Close"),
    });
  }
}

customElements.define("remedies-dialog", RemediesDialog);

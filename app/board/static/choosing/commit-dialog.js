// @ts-check
// Commits just the alternative that was picked when it opened, or says why that can no longer be.

import { html } from "../lit.js";
import { hasStatus } from "../service/http.js";
import { BoardDialog } from "../state/element.js";
import { button } from "../ui/controls.js";
import { GIVEN } from "../ui/element.js";
import { newsText } from "../words/history.js";
import { reasonFor, sentencesOf } from "../words/messages.js";
import { findings } from "./outcome.js";

/** @extends {BoardDialog<"commit">} */
class CommitDialog extends BoardDialog {
  /** @type {{run: string, alternative: string, sentence: string}} */
  #picked = GIVEN;

  connectedCallback() {
    super.connectedCallback();
    const { live } = this.store;
    const sentences = live?.shown ? findings(live.shown, this.store).map(({ text }) => `${text}.`) : [];
    this.#picked = { run: live?.run.id ?? "", alternative: live?.shown?.id ?? "", sentence: sentences.join(" ") };
  }

  async submit() {
    const { board, store } = this;
    const { run, alternative } = this.#picked;
    const { version, messages = [] } = await board.act(async () => {
      const reply = await store.api.commit(run, alternative, { adapt: true });
      const target = { version: reply.version };
      store.history.noteAsOwn(target);
      board.deeds.remember({ label: `the commit of version ${reply.version}`, target });
      return reply;
    });
    this.close();
    board.say([`Committed. The shop now runs on version ${version}.`, ...sentencesOf(messages)].join(" "));
  }

  /** Why it cannot be committed, if it cannot. After a lost answer, only asking again tells. */
  get #conflict() {
    if (hasStatus(this.error, 409, 410)) return reasonFor(this.error);
    if (this.isSending || this.error || this.store.live?.run.id === this.#picked.run) return undefined;
    const [news] = this.store.history.news;
    return `Something changed while you were choosing, so these alternatives are out of date.${news ? ` ${newsText(news)}.` : ""}`;
  }

  render() {
    const conflict = this.#conflict;
    if (conflict) {
      return this.frame({
        id: "commit",
        title: "Nothing was committed",
        body: html`<p role="alert">${conflict} No order is lost.</p>`,
        errors: [],
        footer: button("Show what holds now", () => this.leaveFor(() => this.store.refresh()), { look: "primary" }),
      });
    }
    return this.frame({
      id: "commit",
      title: "Make this the shop's schedule?",
      body: html`<p>${this.#picked.sentence}</p>`,
      footer: [this.closeButton("Cancel"), this.mainButton("Commit")],
    });
  }
}

customElements.define("commit-dialog", CommitDialog);

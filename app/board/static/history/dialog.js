// @ts-check
// All that has changed the shop, with the way to look at each version and to take each change back.

import { html, nothing } from "../lit.js";
import { BoardDialog } from "../state/element.js";
import { button, checkbox } from "../ui/controls.js";
import { Reading } from "../ui/reading.js";
import { ACTIONS, table } from "../ui/table.js";
import { entryText } from "../words/history.js";
import { reasonsFor } from "../words/messages.js";
import { isSomebody } from "../words/phrases.js";
import { dayAndTime } from "../words/time.js";

const ENTRIES_A_PAGE = 50;
const HEADINGS = ["What happened", "Shop time", "By", "Version", ACTIONS];

/** @extends {BoardDialog<"history">} */
class HistoryDialog extends BoardDialog {
  #hasReports = false;
  /** @type {(string | null)[]} where each page that was turned to begins */
  #pages = [null];
  /** @type {Reading<Api.HistoryPage>} */
  #page = new Reading(this);

  willUpdate() {
    const { api, edition, history } = this.store;
    const query = { limit: ENTRIES_A_PAGE, after: this.#pages.at(-1), reports: this.#hasReports };
    this.#page.ask([query, edition], () => api.history(query));
    history.markAsRead();
  }

  /** @param {number} version */
  async #show(version) {
    const schedule = await this.store.api.schedule({ version });
    this.leaveFor(() => this.board.showVersion(schedule));
  }

  /** @param {Api.HistoryEntry} entry */
  #takingBack(entry) {
    const { board } = this;
    const { cause, version, is_retracted } = entry;
    const isCommit = cause.type === "commit";
    const target = isCommit ? { version } : { event: cause.event };
    const isTheFirstPlan = version === 1;
    if (is_retracted || isTheFirstPlan || !board.may(isCommit ? "planner" : "mes")) return nothing;
    const undo = () => board.openChange("undo", { label: `“${entryText(entry)}”`, target });
    return button("Take back", () => this.leaveFor(undo), { label: `Take back: ${entryText(entry)}` });
  }

  /** @param {Api.HistoryEntry} entry */
  #row(entry) {
    const { version, at, by, is_retracted } = entry;
    const show = version
      ? button("Show", () => this.attempt(() => this.#show(version)), { label: `Show version ${version}` })
      : nothing;
    return [
      entryText(entry) + (is_retracted ? " (taken back)" : ""),
      dayAndTime(at),
      isSomebody(by) ? by : "",
      version ?? "",
      html`<span class="actions">${show}${this.#takingBack(entry)}</span>`,
    ];
  }

  render() {
    const { reply, error = this.error } = this.#page;
    const filter = (/** @type {boolean} */ isOn) => {
      this.#pages = [null];
      this.redraw(() => (this.#hasReports = isOn));
    };
    const rows = reply?.entries.map((entry) => this.#row(entry)) ?? [];
    return this.frame({
      id: "history",
      title: "History",
      body: html`${checkbox("With the reports from the floor", this.#hasReports, filter)}${table(HEADINGS, rows)}`,
      errors: error ? reasonsFor(error) : [],
      footer: [
        this.#pages.length > 1 ? button("Newer", () => this.redraw(() => this.#pages.pop())) : nothing,
        reply?.next ? button("Older", () => this.redraw(() => this.#pages.push(reply.next))) : nothing,
        this.closeButton(),
      ],
    });
  }
}

customElements.define("history-dialog", HistoryDialog);

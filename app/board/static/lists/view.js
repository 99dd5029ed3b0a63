// @ts-check
// The machines' lists. Printing hands nothing out: the planner says so, for just the lists that were printed.

import { detailNames } from "../gantt/steps.js";
import { guard, html, nothing } from "../lit.js";
import { BoardElement } from "../state/element.js";
import { asOptions, button, checkbox, select } from "../ui/controls.js";
import { Reading } from "../ui/reading.js";
import { reasonFor } from "../words/messages.js";
import { count } from "../words/phrases.js";
import { dayAndTime, daysAfter } from "../words/time.js";
import { sheet } from "./sheet.js";

const MOST_DETAILS = 2;
const DAYS = [
  ["1", "today"],
  ["2", "today and tomorrow"],
  ["4", "today and 3 more days"],
  ["8", "today and a week"],
  ["", "all the work"],
];

/** @param {Api.MachineList} list */
const isDue = ({ change, lines }) => change === "changed" || (change === "not_handed_out" && lines.length > 0);

/** @param {Api.MachineList[]} lists */
function title(lists) {
  const number = (/** @type {string} */ change) =>
    lists.filter((list) => list.change === change && (isDue(list) || list.holds)).length;
  const parts = [
    number("changed") && count(number("changed"), "list has changed", "lists have changed"),
    number("not_handed_out") &&
      count(number("not_handed_out"), "list was never handed out", "lists were never handed out"),
    number("retimed") && count(number("retimed"), "list has only other times", "lists have only other times"),
  ];
  return (
    parts.filter(Boolean).join("; ") || (number("none") ? "No list has changed" : "No list has work in these days")
  );
}

class ListsView extends BoardElement {
  view = "lists";

  #machine = "";
  #days = "4";
  #isOnlyChanged = false;
  /** @type {Reading<Api.MachineLists>} */
  #lists = new Reading(this);
  /** @type {Api.WhichLists | undefined} those that were printed or exported, and await the planner's word */
  #printed;

  connectedCallback() {
    super.connectedCallback();
    addEventListener("beforeprint", () => this.isConnected && this.board.view === this.view && this.#notePrinted());
  }

  willUpdate() {
    const { api, edition, pulse, shop, time, trouble } = this.store;
    if (!shop.machines.some(({ id }) => id === this.#machine)) this.#machine = "";
    const which = {
      machine: this.#machine ? [this.#machine] : [],
      to: this.#days ? `${daysAfter(time.today, Number(this.#days))}T00:00` : null,
    };
    this.#lists.ask([which, edition, pulse?.handouts, Boolean(trouble)], () => api.lists(which));
  }

  get #shown() {
    const lists = this.#lists.reply?.lists ?? [];
    return this.#isOnlyChanged ? lists.filter(isDue) : lists;
  }

  /** @returns {Api.WhichLists | undefined} just what is on the screen */
  get #edition() {
    const { reply } = this.#lists;
    const machine = this.#shown.map((list) => list.machine);
    return reply && machine.length ? { revision: reply.revision, at: reply.at, to: reply.to, machine } : undefined;
  }

  #notePrinted() {
    this.redraw(() => (this.#printed = this.#edition));
  }

  #print() {
    this.#notePrinted();
    print();
  }

  /** @param {Api.WhichLists} edition */
  async #export(edition) {
    const isAll = edition.machine?.length === this.#lists.reply?.lists.length && !this.#machine;
    await this.store.api.download("lists/export", { ...edition, machine: isAll ? [] : edition.machine });
    this.redraw(() => (this.#printed = edition));
  }

  /** @param {Api.WhichLists} edition */
  async #handOut(edition) {
    await this.store.api.handOut(edition);
    this.#printed = undefined;
    await this.store.refresh();
    this.board.say(`Handed out: ${count(edition.machine?.length ?? 0, "list")}.`);
  }

  /** @type {(edition: Api.WhichLists, look?: string) => unknown} */
  #handOutButton(edition, look) {
    return button("Mark as handed out", () => this.board.attempt(() => this.#handOut(edition)), { look });
  }

  /** @param {Api.WhichLists} printed */
  #question(printed) {
    return html`
      <div class="call" role="status">
        <p>Did ${count(printed.machine?.length ?? 0, "list")} go to the floor? Later changes are then marked against that paper.</p>
        ${this.#handOutButton(printed, "primary")} ${button("No", () => this.redraw(() => (this.#printed = undefined)))}
      </div>`;
  }

  #toolbar() {
    const { board } = this;
    const { reply } = this.#lists;
    const edition = this.#edition;
    const machines = [["", "all"], ...asOptions(this.store.shop.machines.map(({ id }) => id))];
    const chooseMachine = (/** @type {string} */ id) => this.redraw(() => (this.#machine = id));
    const chooseDays = (/** @type {string} */ days) => this.redraw(() => (this.#days = days));
    return html`
      <div class="toolbar">
        <h2 id="lists-title">${reply ? title(reply.lists) : "Lists"}</h2>
        <label class="inline">Machine ${select(machines, this.#machine, chooseMachine, { id: "lists-machine" })}</label>
        <label class="inline">For ${select(DAYS, this.#days, chooseDays, { id: "lists-days" })}</label>
        ${checkbox("Only the changed", this.#isOnlyChanged, (isOn) => this.redraw(() => (this.#isOnlyChanged = isOn)))}
        ${button("Print", () => this.#print(), { look: "primary", isOff: !edition })}
        ${button("Export to Excel", () => edition && board.attempt(() => this.#export(edition)), { isOff: !edition })}
        ${edition && board.may("mes") && !this.#printed ? this.#handOutButton(edition) : nothing}
      </div>`;
  }

  /** @param {Api.MachineLists} lists */
  #sheets({ version, at }) {
    const { shop, gantt } = this.store;
    const details = detailNames(gantt.jobs).slice(0, MOST_DETAILS);
    return this.#shown.map((list) => sheet(list, details, `${shop.id}, version ${version}, ${dayAndTime(at)}`));
  }

  render() {
    const { reply, error } = this.#lists;
    return html`
      <section class="view" aria-label="Lists">
        ${this.#toolbar()} ${this.#printed && this.board.may("mes") ? this.#question(this.#printed) : nothing}
        <div id="lists" class="sheets" tabindex="0" role="group" aria-label="The machines' lists">
          ${error ? html`<p class="bad">${reasonFor(error)}</p>` : nothing}
          ${guard([reply, this.#isOnlyChanged], () => (reply ? this.#sheets(reply) : nothing))}
        </div>
      </section>`;
  }
}

customElements.define("lists-view", ListsView);

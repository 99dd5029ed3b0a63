// @ts-check
// A machine's work, with the buttons that report on it.

import { keyOf, onceALoad } from "../gantt/steps.js";
import { html, keyed, nothing, repeat } from "../lit.js";
import { button } from "../ui/controls.js";
import { GIVEN, PageElement } from "../ui/element.js";
import { whyText } from "../words/reasons.js";
import { card, listItem } from "./cards.js";
import "./report-dialog.js";
import { breakdown, ON_A_STEP, repair, undoing } from "./reports.js";

const NEXT_JOBS = 8;

/** @typedef {import("./work.js").Work} Work */
/** @typedef {import("./work.js").Task} Task */

class MachineWork extends PageElement {
  /** @type {import("./store.js").MachineStore} */
  store = GIVEN;
  /** @type {import("../service/session.js").Session} */
  session = GIVEN;

  /** The key of the step that the operator has tapped. */
  #tapped = "";
  /** @type {(() => import("./reports.js").ReportForm | undefined) | undefined} */
  #asking;

  get source() {
    return this.store;
  }

  /** @param {() => import("./reports.js").ReportForm | undefined} describe */
  #ask(describe) {
    this.redraw(() => (this.#asking = describe));
  }

  /**
   * @param {keyof typeof ON_A_STEP} report
   * @param {Task} step
   */
  #askAbout(report, step) {
    const { store } = this;
    this.#ask(() => {
      const { work } = store;
      const task = work?.tasks.find((one) => keyOf(one) === keyOf(step));
      return work && task && ON_A_STEP[report]({ store, work, task });
    });
  }

  /** @param {EventBody[]} events */
  #onReported(events) {
    for (const event of events) {
      if (event.type === "operation_started") this.#tapped = keyOf(/** @type {Api.Step} */ (event));
      if (event.type === "operation_finished" || event.type === "retraction") this.#tapped = "";
      if (event.type === "retraction") this.store.deeds.forget({ event: String(event.event) });
    }
  }

  /** @param {Task} task */
  #tap(task) {
    this.redraw(() => (this.#tapped = keyOf(task)));
    scrollTo(0, 0);
  }

  /** @param {Api.Period} down */
  #breakdownView({ start, end }) {
    const { machine, time } = this.store;
    const until = end ? `It should run again ${time.moment(end)}.` : "Its work waits until it runs again.";
    return html`<p id="down" role="status"><strong>${machine} is down</strong> since ${time.moment(start)}. ${until}</p>`;
  }

  /**
   * @param {Task} task
   * @param {Task[]} load
   */
  #stepButtons(task, load) {
    const hasBegun = task.isStarted || task.state !== "planned";
    /** @type {(id: keyof typeof ON_A_STEP, text: string, isOff?: boolean) => unknown} */
    const one = (id, text, isOff) => button(text, () => this.#askAbout(id, task), { id, isOff });
    return html`
      <div id="reports">
        ${one("start", task.paused ? "Resume" : "Start", task.isStarted)} ${one("finish", "Finish")}
        ${one("longer", "Needs longer")} ${one("pause", "Pause", !hasBegun || task.paused)}
        ${one("scrap", "Scrap", !hasBegun || !load.some(({ order }) => order?.quantity))}
      </div>`;
  }

  /** @param {Work} work */
  #machineButtons({ down }) {
    const { store } = this;
    const deed = this.session.may("mes") && !store.outbox.waiting.length ? store.deeds.last : undefined;
    const stop = button("The machine is down", () => this.#ask(() => breakdown(store)));
    const go = button("The machine runs again", () => this.#ask(() => repair(store)), { look: "primary" });
    const undo = deed ? button("Undo", () => this.#ask(() => undoing(deed))) : nothing;
    return html`<div id="machine-reports">${down ? go : stop}${undo}</div>`;
  }

  /**
   * @param {string} id
   * @param {string} title
   * @param {Task[]} tasks
   * @param {Work} work
   */
  #list(id, title, tasks, work) {
    const item = (/** @type {Task} */ task) =>
      listItem(task, work.loadOf(task), this.store.time, () => this.#tap(task));
    if (!tasks.length) return nothing;
    return html`
      <section id=${id} aria-labelledby="${id}-title">
        <h2 id="${id}-title">${title}</h2><ol>${repeat(tasks, keyOf, item)}</ol>
      </section>`;
  }

  /**
   * It stays in sight if the operator taps other work, and then leads back.
   * @param {Work} work
   * @param {Task[]} inHand
   */
  #adviceView({ advised, isToWait }, inHand) {
    if (isToWait) return html`<p id="why" role="status">Nothing should start here just yet.</p>`;
    if (!advised) return nothing;
    const take = inHand.includes(advised.task) ? nothing : button("Show it", () => this.#tap(advised.task));
    return html`<p id="why" role="status">${whyText(advised.reason, this.store.time)} ${take}</p>`;
  }

  /** @param {Work} work */
  #workView(work) {
    const task = work.inHand(this.#tapped);
    const load = task ? work.loadOf(task) : [];
    const others = (/** @type {Task[]} */ tasks) => tasks.filter((one) => !load.includes(one));
    const mayReport = this.session.may("operator");
    const isHindered = work.down || work.own.some((one) => one.held_back);
    const idle = isHindered ? "No work can be done here for now." : "No work is planned here.";
    return html`
      <section aria-label="The job in hand">
        ${work.down ? this.#breakdownView(work.down) : nothing}
        ${this.#adviceView(work, load)}
        <div id="current" aria-live="polite">${task ? card(task, load, this.store.time) : idle}</div>
        ${task && mayReport ? this.#stepButtons(task, load) : nothing}
        ${mayReport ? this.#machineButtons(work) : nothing}
      </section>
      ${this.#list("offers", "Nothing here is ready. From other lists, you could take", others(work.offers), work)}
      ${this.#list("next", "Also on this machine", onceALoad(others(work.own)).slice(0, NEXT_JOBS), work)}`;
  }

  /** A mistyped or outdated address must not take reports for another machine. */
  #withoutAList() {
    const { shop, machine } = this.store;
    const isKnown = shop.machines.some(({ id }) => id === machine);
    const text = isKnown ? "Its list has not come yet." : `This shop has no machine ${machine}. Choose one above.`;
    return html`<div id="current">${text}</div>`;
  }

  render() {
    const { work } = this.store;
    const describe = this.#asking;
    const dialog = html`
      <report-dialog .store=${this.store} .describe=${describe}
        @reported=${(/** @type {CustomEvent} */ { detail }) => this.#onReported(detail)}
        @closed=${() => describe === this.#asking && this.redraw(() => (this.#asking = undefined))}></report-dialog>`;
    return html`
      <main id="work">${work ? this.#workView(work) : this.#withoutAList()}</main>
      ${describe ? keyed(describe, dialog) : nothing}`;
  }
}

customElements.define("machine-work", MachineWork);

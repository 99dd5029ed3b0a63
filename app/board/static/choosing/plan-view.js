// @ts-check
// The Plan view: the charts, and beside them the alternatives of the run that awaits a choice.

import "../chart/charts.js";
import { html, live, nothing, repeat } from "../lit.js";
import { isOfKind } from "../service/http.js";
import { BoardElement } from "../state/element.js";
import { button, insteadOfSubmitting, select, warningList } from "../ui/controls.js";
import { sentencesOf } from "../words/messages.js";
import { AIMS, count } from "../words/phrases.js";
import { comparison, editList, questions } from "./details.js";
import { measuresFor } from "./measures.js";
import { findings, latenessFinding, nameOf, rushFinding } from "./outcome.js";
import { plot } from "./plot.js";
import { cautionsOf, statusOf } from "./status.js";

const EDITS_A_PAGE = 40;

/** @param {import("./outcome.js").Finding} finding */
const marked = ({ text, isBad }, end = "") => html`<span class=${isBad ? "bad" : ""}>${text}${end}</span>`;

/**
 * The order gets the picked alternative's place, and with no due date the date that was quoted.
 * @type {(board: Board, run: Api.RunView, shown: ShownAlternative) => Promise<void>}
 */
async function acceptQuote(board, run, { id, new_jobs }) {
  const { store } = board;
  const label = `the order ${new_jobs.map(({ job }) => job).join(", ")}`;
  const accept = async () => {
    const { version } = await store.api.commit(run.id, id, { accept: true });
    store.history.noteAsOwn({ version });
    store.quote.drop();
    return version;
  };
  try {
    const version = await board.tell(`accepted-${run.id}`, label, accept);
    board.say(`Inserted as quoted. The shop now runs on version ${version}.`);
  } catch (error) {
    if (!isOfKind(error, "stale")) throw error;
    await store.quote.askAgain();
    await store.refresh();
    board.say("Nothing was inserted, as the shop had moved on. Here is the quote as it stands now.");
  }
}

class PlanView extends BoardElement {
  view = "plan";

  #measure = "";
  #editsShown = EDITS_A_PAGE;
  /** @type {string | undefined} the pick that the list was last scrolled to */
  #scrolledTo;

  updated() {
    const { choice } = this.store;
    if (!choice?.picked || choice.pickedByHand || choice.picked === this.#scrolledTo) return;
    this.#scrolledTo = choice.picked;
    const list = this.own("#alternatives");
    const { top } = this.own("#alternatives :checked").getBoundingClientRect();
    list.scrollTop += top - list.getBoundingClientRect().top - list.clientHeight / 2;
  }

  /** @type {(choice: Choice, id: string) => void} */
  #pick(choice, id) {
    this.#editsShown = EDITS_A_PAGE;
    this.board.oldVersion = undefined;
    choice.pick(id).catch((error) => this.board.fail(error));
  }

  /** @type {(choice: Choice, shown: ShownAlternative) => unknown} */
  #verdict({ run, isSettled }, shown) {
    const { board, store } = this;
    const how = { look: "primary", isOff: !isSettled || Boolean(store.quote.refusal) };
    const take = run.what_if
      ? button("Insert this order", () => board.attempt(() => acceptQuote(board, run, shown)), how)
      : button("Commit…", () => board.open({ kind: "commit" }), how);
    return html`
      <div id="verdict">
        <p id="sentence" role="status">${findings(shown, store).map((finding) => marked(finding, ". "))}</p>
        ${board.may("planner") ? take : nothing}
      </div>`;
  }

  /** @param {Choice} choice */
  #list(choice) {
    const entry = (/** @type {Api.AlternativeView} */ one) => {
      const total = { text: `${count(one.late_jobs.length, "order")} late in all`, isBad: false };
      return html`
        <label>
          <input type="radio" name="alternative" .checked=${live(one.id === choice.picked)}
            @click=${() => this.#pick(choice, one.id)}>
          ${marked(rushFinding(one, this.store, true) ?? total)} ${marked(latenessFinding(one))}
          <b>${one.id === choice.listing?.recommended ? "★ " : ""}${nameOf(one, choice.run)}</b>
        </label>`;
    };
    const entries = repeat(choice.alternatives, ({ id }) => id, entry);
    return html`<fieldset id="alternatives" aria-label="Alternatives">${entries}</fieldset>`;
  }

  /** @param {Choice} choice */
  #plot(choice) {
    const measures = measuresFor(choice, this.store.time);
    const measure = measures.find(({ key }) => key === this.#measure) ?? measures[0];
    const options = measures.map(({ key, name }) => [key, name]);
    const choose = (/** @type {string} */ key) => this.redraw(() => (this.#measure = key));
    return html`
      <div id="plot">
        ${select(options, measure.key, choose, { id: "measure", label: "The plot shows" })}
        ${plot(choice, measure, (id) => this.#pick(choice, id))}
      </div>`;
  }

  /** @type {(choice: Choice, shown: ShownAlternative) => unknown} */
  #details(choice, shown) {
    const { board } = this;
    const others = [["", "the current plan"], ...choice.alternatives.map((one) => [one.id, nameOf(one, choice.run)])];
    const compare = (/** @type {string} */ id) => choice.compareWith(id).catch((error) => board.fail(error));
    return html`
      ${editList(board, shown.edits, this.#editsShown, () => this.redraw(() => (this.#editsShown += EDITS_A_PAGE)))}
      <div id="figures">
        <label class="inline">Compare with ${select(others, choice.compared ?? "", compare)}</label>
        ${comparison(this.store, choice, shown)}
      </div>
      ${questions(board, shown)}`;
  }

  #searchForm() {
    const { board, store } = this;
    const { choice } = store;
    const stop = (/** @type {Choice} */ { run }) =>
      board.attempt(() => store.api.cancel(run.id).then(() => store.refresh()));
    return html`
      <form id="again" @submit=${insteadOfSubmitting(() => board.solveAgain())}>
        <label class="inline">Aim for ${select(AIMS, board.aim, (aim) => board.aimFor(aim), { id: "aim" })}</label>
        <button>Solve again</button>
        ${choice?.isBusy ? button("Stop", () => stop(choice)) : nothing}
      </form>`;
  }

  /** @param {Choice} choice */
  #choosing(choice) {
    const details = choice.shown ? this.#details(choice, choice.shown) : nothing;
    return html`<div id="choosing">${this.#list(choice)} ${this.#plot(choice)} ${details}</div>`;
  }

  render() {
    const { board, store } = this;
    const { choice } = store;
    const [title, status] = statusOf(store);
    const hasAlternatives = Boolean(choice?.alternatives.length);
    const warnings = [...cautionsOf(store), ...sentencesOf(choice?.run.messages ?? [])];
    return html`
      <div id="plan-view" class=${hasAlternatives ? "" : "undivided"}>
        ${choice?.shown && !board.oldVersion ? this.#verdict(choice, choice.shown) : nothing}
        <gantt-charts .board=${board}></gantt-charts>
        <aside aria-label="Choices">
          <div><h2 id="run-title">${title}</h2><p id="run-status" role="status">${status}</p></div>
          ${board.isLive ? nothing : button("Back to the live plan", () => board.backToTheLivePlan())}
          ${choice?.isBusy ? html`<progress max="1" aria-label="Search progress" value=${choice.run.progress}></progress>` : nothing}
          <div id="run-warnings" tabindex="0" role="status" ?hidden=${!warnings.length}>${warningList(warnings)}</div>
          ${choice && hasAlternatives ? this.#choosing(choice) : nothing}
          ${board.may("planner") ? this.#searchForm() : nothing}
        </aside>
      </div>`;
  }
}

customElements.define("plan-view", PlanView);

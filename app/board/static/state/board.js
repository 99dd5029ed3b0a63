// @ts-check
// One planner at one shop: what they are looking at, and what they do. It sends `change`, also for its store.

import { Deeds } from "../service/deeds.js";
import { isUnanswered } from "../service/http.js";
import { Saved } from "../service/saved.js";
import { reasonFor } from "../words/messages.js";
import { ShopStore } from "./store.js";

/** @typedef {"plan" | "orders" | "load" | "materials" | "lists" | "results" | "plant"} ViewName */

/** Dialogs in which something is typed. */
const OUTLASTING_A_RELOAD = ["change", "order", "product"];

export class Board extends EventTarget {
  /** @type {DialogRequest | undefined} */
  dialog;
  /** @type {Api.ScheduleView | undefined} one from the history, which the chart shows beside the current plan */
  oldVersion;
  /** Whether Orders and Load show the picked alternative, if there is one. */
  prefersAlternative = false;
  /** @type {Api.Step | undefined} for the chart to select, and scroll to */
  stepToReveal;
  isChartWanted = false;

  /** @type {{text: string, position: number} | undefined} */
  #notice;
  /** @type {Saved<ViewName>} */
  #view;
  /** @type {Saved<{request: DialogRequest, draft?: unknown}>} */
  #openDialog;
  /** @type {Saved<{chosen: Objective, insteadOf: Objective}>} */
  #aim;

  /**
   * @param {import("../service/session.js").Session} session
   * @param {string} shop
   */
  constructor(session, shop) {
    super();
    this.session = session;
    this.store = new ShopStore(shop);
    this.deeds = new Deeds(shop);
    this.#view = new Saved(sessionStorage, "view", shop);
    this.#aim = new Saved(localStorage, "aim", shop);
    this.#openDialog = new Saved(sessionStorage, "dialog", shop);
    this.dialog = this.#openDialog.read()?.request;
    this.store.addEventListener("change", () => this.changed());
  }

  changed() {
    this.dispatchEvent(new Event("change"));
  }

  /** @param {Api.Role} role */
  may(role) {
    return this.session.may(role);
  }

  get view() {
    return this.#view.read() ?? "plan";
  }

  /** @param {ViewName} view */
  turnTo(view) {
    this.#view.write(view);
    this.changed();
  }

  /** @param {Api.Step} step */
  reveal(step) {
    this.stepToReveal = step;
    this.turnTo("plan");
  }

  /** For the keyboard. */
  focusTheChart() {
    this.isChartWanted = true;
    this.turnTo("plan");
  }

  /** @param {Api.ScheduleView | undefined} version */
  showVersion(version) {
    this.oldVersion = version;
    this.turnTo("plan");
  }

  /** Whether the chart shows the shop itself, and neither its past nor a quote. */
  get isLive() {
    return !this.oldVersion && !this.store.quote.choice;
  }

  backToTheLivePlan() {
    this.store.quote.drop();
    this.showVersion(undefined);
  }

  /** The alternative that Orders and Load show in place of the current plan. */
  get alternativeInView() {
    return this.prefersAlternative ? this.store.choice?.shown : undefined;
  }

  /** The planner's own lasts in this browser, until the shop's changes. */
  get aim() {
    const { objective } = this.store.shop;
    const own = this.#aim.read();
    return own?.insteadOf === objective ? own.chosen : objective;
  }

  /** @param {Objective} chosen */
  aimFor(chosen) {
    this.#aim.write({ chosen, insteadOf: this.store.shop.objective });
    this.changed();
  }

  /** Nothing for the shop's own aim, which the very change may alter. */
  get ownAim() {
    return this.aim === this.store.shop.objective ? undefined : this.aim;
  }

  /** @param {DialogRequest} request */
  open(request) {
    this.dialog = request;
    this.#openDialog.write(OUTLASTING_A_RELOAD.includes(request.kind) ? { request } : null);
    this.say("");
  }

  /**
   * @param {Extract<DialogRequest, {kind: "change"}>["name"]} name
   * @param {object} [subject]
   */
  openChange(name, subject) {
    this.open({ kind: "change", name, subject });
  }

  /** @param {DialogRequest} request */
  onClosed(request) {
    if (request !== this.dialog) return;
    this.dialog = undefined;
    this.#openDialog.write(null);
    this.changed();
  }

  /** What is typed in the open dialog. */
  get draft() {
    return this.#openDialog.read()?.draft;
  }

  set draft(draft) {
    if (this.dialog) this.#openDialog.write({ request: this.dialog, draft });
  }

  /** It is about the shop as it stood when it came up, and goes once anything more is decided. */
  get notice() {
    return this.#notice && this.store.history.lastDecision <= this.#notice.position ? this.#notice.text : "";
  }

  /** @param {string} text */
  say(text) {
    this.#notice = { text, position: this.store.history.position };
    this.changed();
  }

  /** @param {unknown} error */
  fail(error) {
    this.say(reasonFor(error));
  }

  /**
   * Says why the action failed, if it does.
   * @param {() => Promise<unknown>} action
   */
  async attempt(action) {
    this.say("");
    await action().catch((error) => this.fail(error));
  }

  /**
   * Sends something that changes the shop, and resolves once the store has caught up with it.
   * @template Reply
   * @param {() => Promise<Reply>} send
   */
  async act(send) {
    const { store } = this;
    if (store.live) Object.assign(store.live, { pickedByHand: undefined, hasLostAPick: false });
    const reply = await send();
    store.history.markAsRead();
    this.oldVersion = undefined;
    await store.refresh();
    return reply;
  }

  /**
   * The same for an event. If no answer comes, it may have arrived all the same, and so Undo knows it.
   * @template Reply
   * @param {string} id
   * @param {string | undefined} label for Undo; none for an undo itself
   * @param {() => Promise<Reply>} send
   */
  tell(id, label, send) {
    const target = { event: id };
    const remember = () => label && this.deeds.remember({ label, target });
    this.store.history.noteAsOwn(target);
    return this.act(async () => {
      const reply = await send().catch((error) => {
        if (isUnanswered(error)) remember();
        throw error;
      });
      remember();
      return reply;
    });
  }

  solveAgain() {
    return this.attempt(async () => {
      await this.act(() => this.store.api.solve({ objective: this.aim }));
      this.backToTheLivePlan();
    });
  }
}

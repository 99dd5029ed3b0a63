// @ts-check
// The one copy of a shop that every view and dialog of the board reads.

import { Follower } from "../service/follower.js";
import { afterTheNextFrame, Choice } from "./choice.js";
import { ENTRIES_A_READING, RecentHistory } from "./history.js";
import { Quote } from "./quote.js";

const PAUSE_WHILE_SEARCHING = 300;

export class ShopStore extends Follower {
  /** @type {Api.Gantt} the current plan, as it stands at the shop's clock */
  gantt = { machines: [], jobs: [], operations: [], blocked: [], broken_waits: [], resources: [] };
  /** @type {Map<string, Prospect> | undefined} by order; it comes a moment after the plan that it is for */
  outlook;
  /** @type {Choice | undefined} the run that awaits a choice */
  live;
  history = new RecentHistory();
  /** @type {Quote} */
  quote = new Quote(this);

  #outlookEdition = 0;
  #isReadingOutlook = false;

  /** What the planner is choosing from. */
  get choice() {
    return this.quote.choice ?? this.live;
  }

  get pause() {
    return this.live?.isBusy || this.quote.choice?.isBusy ? PAUSE_WHILE_SEARCHING : super.pause;
  }

  async readMore() {
    const [{ gantt }, { entries }] = await Promise.all([
      this.api.schedule({ present: true }),
      this.api.history({ limit: ENTRIES_A_READING }),
    ]);
    return () => {
      this.gantt = gantt;
      this.history.takeIn(entries);
    };
  }

  /** @param {Api.Pulse} pulse */
  async onPulse({ run: id }) {
    if (!id) return this.#replaceLive(undefined);
    const isKnown = this.live?.run.id === id;
    if (isKnown && this.live?.isComplete) return;
    const run = await this.api.run(id);
    if (!isKnown) this.#replaceLive(new Choice(this.api, run, () => this.changed()));
    await this.live?.follow(run);
  }

  async afterReading() {
    await this.quote.follow();
    this.#readOutlook();
  }

  /** @param {Choice | undefined} next */
  #replaceLive(next) {
    const last = this.live;
    if (last === next) return;
    if (next) next.hasLostAPick = Boolean(last?.pickedByHand || last?.hasLostAPick);
    last?.leave();
    this.live = next;
    this.changed();
  }

  /** It is slow in a large shop, so nothing waits for it. If it fails, the next beat tries again. */
  async #readOutlook() {
    if (this.#isReadingOutlook || this.#outlookEdition === this.edition) return;
    this.#isReadingOutlook = true;
    await afterTheNextFrame();
    const { edition } = this;
    const reply = await this.api.outlook().catch(() => undefined);
    this.#isReadingOutlook = false;
    if (!reply) return;
    this.outlook = new Map(reply.jobs.map((prospect) => [prospect.job, prospect]));
    this.#outlookEdition = edition;
    this.changed();
  }
}

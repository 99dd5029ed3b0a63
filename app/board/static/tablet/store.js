// @ts-check
// One machine's list, kept up with the service, and the reports on their way there.

import { Deeds } from "../service/deeds.js";
import { Follower } from "../service/follower.js";
import { Outbox } from "./outbox.js";
import { Work } from "./work.js";

const STEPS_OF_A_MACHINE = 40; // Enough to go on with while the network is away.
const STEPS_OF_AN_OVEN = 200; // Its next loads must be there in full.

export class MachineStore extends Follower {
  /** @type {Api.DispatchList | undefined} none for a machine that the shop does not have */
  #list;
  /** @type {ShopEvent[]} sent since the list was read */
  #sent = [];

  /**
   * @param {string} shop
   * @param {string} machine the shop's first, if empty
   */
  constructor(shop, machine) {
    super(shop);
    this.machine = machine;
    this.outbox = new Outbox(this.api);
    this.deeds = new Deeds(shop);
  }

  get work() {
    if (this.#list?.machine !== this.machine) return undefined;
    return new Work(this.#list, [...this.#sent, ...this.outbox.waiting.map(({ event }) => event)]);
  }

  /** What fits into it, if it is an oven. */
  get capacity() {
    return this.shop.machines.find(({ id }) => id === this.machine)?.batch_capacity;
  }

  /** @param {string} machine */
  turnTo(machine) {
    this.machine = machine;
    this.forget();
    this.changed();
    this.refresh();
  }

  /**
   * Throws if the service refuses them there and then. While it is out of reach, they wait.
   * @param {import("./outbox.js").Letter[]} letters
   */
  async report(letters) {
    this.outbox.add(letters);
    const sending = this.refresh();
    if (!this.trouble) await sending;
    const ids = letters.map(({ event }) => event.id);
    const refused = this.outbox.refused.filter(({ event }) => ids.includes(event.id));
    for (const letter of refused) this.outbox.drop(letter);
    this.changed();
    if (refused.length) throw new Error(refused.map(({ refusal }) => refusal).join(" "));
  }

  async beforeReading() {
    if (!this.outbox.waiting.length) return;
    this.forget();
    await this.outbox.send(({ event, label }) => {
      this.#sent.push(event);
      if (event.type !== "retraction") this.deeds.remember({ label, target: { event: String(event.id) } });
    });
  }

  /** @param {Promise<Shop>} reading */
  async readMore(reading) {
    const { machines } = await reading;
    this.machine ||= machines[0]?.id ?? "";
    const machine = machines.find(({ id }) => id === this.machine);
    const limit = machine?.batch_capacity ? STEPS_OF_AN_OVEN : STEPS_OF_A_MACHINE;
    const list = machine && (await this.api.dispatchList(machine.id, limit));
    return () => {
      this.#list = list;
      this.#sent = [];
    };
  }
}

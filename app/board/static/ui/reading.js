// @ts-check
// A reply that an element keeps up to date. The answer to an earlier question never replaces that to a later one.

/** @template Reply */
export class Reading {
  /** @type {Reply | undefined} the last, which may be for an earlier question */
  reply;
  /** @type {unknown} */
  error;
  isUnderWay = false;

  #question = "";
  #turn = 0;
  #timer = 0;
  #element;

  /** @param {import("./element.js").PageElement} element */
  constructor(element) {
    this.#element = element;
  }

  /**
   * Reads, unless it has been asked just this already.
   * @param {unknown} question all that the reply depends on
   * @param {() => Promise<Reply>} read
   * @param {number} [pause] for more typing
   */
  ask(question, read, pause = 0) {
    if (JSON.stringify(question) === this.#question) return;
    this.forget();
    this.#question = JSON.stringify(question);
    this.error = undefined;
    this.isUnderWay = true;
    this.#timer = setTimeout(() => this.#read(read), pause);
  }

  /** Drops the question, so that it is asked again. */
  forget() {
    clearTimeout(this.#timer);
    this.#question = "";
    this.#turn += 1;
    this.isUnderWay = false;
  }

  clear() {
    this.forget();
    this.reply = undefined;
    this.error = undefined;
  }

  /** @param {() => Promise<Reply>} read */
  async #read(read) {
    if (!this.#element.isConnected) return;
    const turn = this.#turn;
    const [outcome] = await Promise.allSettled([read()]);
    if (turn !== this.#turn) return;
    this.reply = outcome.status === "fulfilled" ? outcome.value : undefined;
    this.error = outcome.status === "rejected" ? outcome.reason : undefined;
    this.isUnderWay = false;
    this.#element.requestUpdate();
  }
}

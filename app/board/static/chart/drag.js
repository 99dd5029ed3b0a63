// @ts-check
// Dragging an operation to another machine or place. A finger scrolls the chart instead, and has the Move button.

import { stepOf, stepsOf } from "../gantt/steps.js";
import { stepName } from "../words/phrases.js";
import { MINUTE } from "../words/time.js";

const SLACK = 5; // Pixels, within which a press is a click.

/** @typedef {{text: string, x: number, y: number, isRefused?: boolean}} Note a text that goes with the pointer */

export class Drag {
  #listening = new AbortController();
  /** @type {Promise<string[]> | undefined} once it has begun */
  #machines;
  /** @type {string[] | undefined} */
  #allowed;
  #latest;

  /**
   * @param {{board: Board, chart: DrawnChart, bar: ChartBar, press: PointerEvent}} start
   * @param {(ghost: Note | undefined) => void} show
   */
  constructor({ board, chart, bar, press }, show) {
    this.board = board;
    this.chart = chart;
    this.bar = bar;
    this.press = press;
    this.show = show;
    this.#latest = press;
    const { signal } = this.#listening;
    document.addEventListener("pointermove", (event) => this.#move(event), { signal });
    document.addEventListener("pointerup", (event) => this.#drop(event), { signal });
    document.addEventListener("pointercancel", () => this.#stop(), { signal });
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.#stop(), { signal });
  }

  /** @param {PointerEvent} event */
  #placeAt({ clientX, clientY }) {
    const { chart, bar, press } = this;
    const { top, bottom } = chart.canvas.getBoundingClientRect();
    const { axis, scale, time } = chart.view;
    const shift = Math.abs(clientX - press.clientX) < SLACK ? 0 : (clientX - press.clientX) / scale;
    const dropped = axis.timeAt(axis.placeOf(bar.start) + shift);
    const start = shift ? Math.max(time.now, Math.round(dropped / MINUTE) * MINUTE) : undefined;
    return { machine: clientY < bottom ? chart.laneAt(clientY - top)?.name : undefined, start };
  }

  async #readMachines() {
    const { row } = this.bar;
    const { job } = await this.board.store.api.job(row.job);
    this.#allowed = Object.keys(stepsOf(job).find(({ id }) => id === row.operation)?.machines ?? {});
    if (!this.#listening.signal.aborted) this.#move(this.#latest);
    return this.#allowed;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const { bar, press, chart } = this;
    this.#latest = event;
    if (!this.#machines && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < SLACK) return;
    this.#machines ??= this.#readMachines();
    this.#machines.catch(() => undefined); // The drop tells of it.
    const { machine, start = bar.start } = this.#placeAt(event);
    const fits = machine && (this.#allowed?.includes(machine) ?? true);
    const text = fits
      ? `${bar.row.job} to ${machine}, ${chart.view.time.moment(start)}`
      : `${bar.row.job} can go to ${this.#allowed?.join(", ") ?? "a machine's row"}`;
    this.show({ text, x: event.clientX, y: event.clientY, isRefused: !fits });
  }

  #stop() {
    this.#listening.abort();
    this.show(undefined);
  }

  /** @param {PointerEvent} event */
  #drop(event) {
    const { board, bar } = this;
    const { machine, start } = this.#placeAt(event);
    const reading = this.#machines;
    this.#stop();
    if (!reading || !machine) return;
    board.attempt(async () => {
      const machines = await reading;
      if (machines.includes(machine)) board.openChange("move", { ...stepOf(bar.row), machine, start });
      else board.say(`${stepName(bar.row)} cannot run on ${machine}, only on ${machines.join(", ")}.`);
    });
  }
}

// @ts-check
// A machine's work as its operator knows it: the service's list, with the reports that it has not taken in yet.

import { keyOf, shareALoad, stepOf } from "../gantt/steps.js";

/** @typedef {Api.GanttOperation & {isStarted: boolean, isOffered: boolean, order?: Api.GanttJob}} Task */

export class Work {
  /** @type {Task[]} its own, and then those that it could take from other lists */
  tasks;
  #advice;
  #isUpToDate = true;

  /**
   * @param {Api.DispatchList} list
   * @param {ShopEvent[]} unseen
   */
  constructor(list, unseen) {
    const started = new Set(list.started.map(keyOf));
    const advice = list.take_next;
    const rows = [...(list.assumed_done ? [list.assumed_done] : []), ...list.operations, ...list.could_take];
    if (advice && !rows.some((row) => keyOf(row) === keyOf(advice))) rows.push(advice.row);
    const taskOf = (/** @type {Api.GanttOperation} */ row) => ({
      ...row,
      isStarted: started.has(keyOf(row)),
      isOffered: row.machine !== list.machine,
      order: list.jobs.find(({ id }) => id === row.job),
    });
    this.tasks = rows.map(taskOf);
    this.#advice = advice;
    this.down = list.down;
    for (const event of unseen) if ("machine" in event && event.machine === list.machine) this.#takeIn(event);
  }

  /** @param {ShopEvent} event */
  #takeIn(event) {
    this.#isUpToDate = false;
    if (event.type === "machine_down") this.down = { start: event.at, end: null };
    if (event.type === "machine_up") this.down = null;
    if (!("load" in event || "operation" in event)) return;
    const report = /** @type {Api.Step & {load?: Api.Step[], scrap?: number}} */ (event);
    const keys = [report, ...(report.load ?? [])].map(keyOf);
    const named = this.tasks.filter((task) => keys.includes(keyOf(task)));
    for (const task of named) {
      if (event.type === "operation_paused") Object.assign(task, { isStarted: false, paused: true });
      else if (event.type !== "operation_progress")
        Object.assign(task, { isStarted: true, paused: false, isOffered: false });
      if (event.type === "operation_started")
        Object.assign(task, { start: event.at, load: report.load && stepOf(report) });
      if (report.scrap !== undefined && keyOf(task) === keyOf(report)) task.scrap = report.scrap;
    }
    if (event.type === "operation_finished") this.tasks = this.tasks.filter((task) => !named.includes(task));
  }

  /** What to take next, and why. It is for a machine that runs, and has nothing in hand. */
  get advised() {
    const advice = this.#advice;
    if (!advice || this.down || this.tasks.some((task) => task.isStarted)) return undefined;
    const task = this.tasks.find((one) => keyOf(one) === keyOf(advice));
    return task && { task, reason: advice.reason };
  }

  /** Work has its parts, but lacks something else: people, its load, or the time before a pinned start. */
  get isToWait() {
    const hasBegunAny = this.own.some((task) => task.isStarted || task.paused);
    return this.#isUpToDate && !this.#advice && !this.down && !hasBegunAny && this.own.some((task) => task.ready);
  }

  get own() {
    return this.tasks.filter((task) => !task.isOffered);
  }

  /** Other lists matter only while nothing on its own is ready. */
  get offers() {
    return this.own.some((task) => task.ready) ? [] : this.tasks.filter((task) => task.isOffered);
  }

  /**
   * Returns what the operator has tapped, or else what was begun, or else what to take next.
   * A step that would break its longest wait is never in hand by itself.
   * @param {string} tapped a step's key
   */
  inHand(tapped) {
    const ahead = this.own.filter((task) => task.state !== "done");
    const firstReady = ahead.find((one) => one.ready);
    const task =
      this.tasks.find((one) => keyOf(one) === tapped) ??
      this.own.findLast((one) => one.isStarted) ??
      (firstReady?.paused ? undefined : this.advised?.task) ??
      firstReady ??
      ahead.find((one) => !one.held_back);
    return task && (task.isStarted || task.ready ? task : (this.loadOf(task).find((one) => one.ready) ?? task));
  }

  /**
   * Returns it with all that is, or is to be, in the oven with it. Work from another list comes alone.
   * @param {Task} task
   */
  loadOf(task) {
    if (task.isOffered) return [task];
    return this.own.filter((other) => shareALoad(task, other) && other.isStarted === task.isStarted);
  }

  /**
   * Returns what could go into the oven with it: its planned load, and then other ready work of its family.
   * @param {Task} task
   */
  candidatesFor(task) {
    const fits = (/** @type {Task} */ other) =>
      other.ready && other.state === "planned" && !other.isStarted && other.family === task.family;
    return [...new Set([...this.loadOf(task), ...this.tasks.filter(fits)])];
  }
}

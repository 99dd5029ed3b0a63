// @ts-check
// What has happened to the shop while this tab was following it, and how much of that was somebody else's doing.

import { isAReport } from "../words/history.js";

export const ENTRIES_A_READING = 50;
const MOST_NEWS = 200;

export class RecentHistory {
  /** That of the newest entry. */
  position = -Infinity;
  /** The position of the newest entry that is no report on a step. */
  lastDecision = -Infinity;

  /** @type {Api.HistoryEntry[]} newest first */
  #latest = [];
  /** @type {Api.HistoryEntry[]} */
  #unread = [];
  /** @type {Set<string | number>} the ids of this tab's events, and the versions of its commits */
  #own = new Set();

  /** @param {Api.HistoryEntry[]} entries the newest */
  takeIn(entries) {
    const isFirst = this.position === -Infinity;
    const fresh = entries.filter(({ position }) => position > this.position);
    const decisions = fresh.filter((entry) => !isAReport(entry));
    const mayHaveMissedOne = fresh.length === ENTRIES_A_READING;
    this.#latest = entries;
    this.position = entries[0]?.position ?? 0;
    if (!isFirst) this.#unread = [...decisions, ...this.#unread].slice(0, MOST_NEWS);
    this.lastDecision = mayHaveMissedOne ? this.position : (decisions[0]?.position ?? this.lastDecision);
  }

  /** What others have decided or told of machines, newest first. */
  get news() {
    const isOwn = (/** @type {Api.HistoryEntry} */ { cause, version }) =>
      this.#own.has((cause.type === "commit" ? version : cause.event) ?? "");
    return this.#unread.filter((entry) => !isOwn(entry));
  }

  markAsRead() {
    this.#unread = [];
  }

  /** @param {Target} target */
  noteAsOwn(target) {
    this.#own.add("event" in target ? target.event : target.version);
  }

  /** @param {string} id */
  hasEvent(id) {
    return this.#latest.some(({ cause }) => cause.event === id);
  }
}

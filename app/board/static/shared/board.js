// @ts-check
// The store's state, with its types, and what the views work out from it.

import * as api from "../api.js";
import { $, notify } from "../dom.js";
import { shopPath, state } from "../store.js";

export const board = /** @type {Board} */ (/** @type {unknown} */ (state));

/** @returns {Gantt | undefined} the current plan's, unless the planner has asked for the picked alternative's */
export const planInView = () => ($("#source").value === "picked" && board.shown ? board.shown : board.schedule)?.gantt;

/**
 * @param {string} id
 * @returns {Promise<{job: Job, pending: boolean, reason: Reason | null}>}
 */
export const readJob = (id) => api.get(`${shopPath()}/jobs/${encodeURIComponent(id)}`);

/**
 * A handler that tells of its failure in the banner.
 * @param {() => unknown} action
 */
export const guarded = (action) => async () => {
  try {
    await action();
  } catch (error) {
    notify(/** @type {Error} */ (error).message);
  }
};

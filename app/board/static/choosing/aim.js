// @ts-check
// The aim that the planner chose for a shop. It lasts in this browser until the shop's own aim changes.

import { $ } from "../dom.js";
import { board, usualAim } from "../shared/board.js";

const key = () => `aim ${board.shop.id}`;

export function showAim() {
  const { chosen, insteadOf } = JSON.parse(localStorage.getItem(key()) ?? "{}");
  $("#aim").value = insteadOf === usualAim() ? chosen : usualAim();
}

/** @param {string} chosen */
export function chooseAim(chosen) {
  localStorage.setItem(key(), JSON.stringify({ chosen, insteadOf: usualAim() }));
  showAim();
}

// @ts-check
// The Plant view: the form, filled with the shop in view. All that is changed in it is applied as one event.

import { openChange } from "../changes/apply.js";
import { $ } from "../dom.js";
import { board, guarded } from "../shared/board.js";
import { may } from "../store.js";
import { editPlant } from "./editor.js";
import { plantOf } from "./model.js";
import { changeFrom, equipmentOf } from "./requests.js";

let drawnFor = "";

/** A report from the floor must not wipe what the planner is typing, so it is drawn only when the plant has changed. */
export function showPlant() {
  const { id, calendars, machines, resources } = board.shop;
  const wanted = JSON.stringify([id, calendars, machines, resources]);
  if (drawnFor !== wanted) draw();
  drawnFor = wanted;
}

function draw() {
  const plant = plantOf(board.shop, board.time.unit);
  const old = equipmentOf(plant);
  const isChanged = () => {
    try {
      return changeFrom(old, plant) !== null;
    } catch {
      return true; // The review says what is wrong.
    }
  };
  $("#plant-form").disabled = !may("mes");
  editPlant($("#plant-form"), plant, () => {
    $("#plant-review").disabled = $("#plant-discard").disabled = !isChanged();
  });
  const change = { title: "Change the plant", fields: [], event: () => changeFrom(old, plant) };
  $("#plant-discard").onclick = draw;
  $("#plant-view").onsubmit = (/** @type {Event} */ submission) => {
    submission.preventDefault();
    guarded(() => openChange(() => change))();
  };
}

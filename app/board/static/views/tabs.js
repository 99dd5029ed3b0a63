// @ts-check
// The board's views. Only the one in front is drawn.

import { showCharts } from "../charts.js";
import { $ } from "../dom.js";
import { showPanel } from "../panel.js";
import { board, guarded } from "../shared/board.js";
import { showLists, wireLists } from "./lists.js";
import { showLoad, wireLoad } from "./load.js";
import { showOrders, wireOrders } from "./orders.js";
import { showResults } from "./results.js";

function showPlan() {
  showPanel();
  showCharts();
}

/** Its many files are fetched only when it is wanted, so that the board opens sooner. */
async function showPlant() {
  const view = await import("../plant/view.js");
  view.showPlant();
}

/** @type {Record<string, () => unknown>} */
const VIEWS = {
  plan: showPlan,
  orders: showOrders,
  load: showLoad,
  lists: showLists,
  results: showResults,
  plant: showPlant,
};

export function showView(name = sessionStorage.getItem("view") ?? "plan") {
  sessionStorage.setItem("view", name);
  for (const other of Object.keys(VIEWS)) {
    $(`#${other}-view`).hidden = other !== name;
    $(`#${other}-tab`).ariaCurrent = other === name ? "page" : null;
  }
  const awaitsChoice = Boolean(board.listing?.keep);
  $("#to-choose").hidden = !awaitsChoice;
  $("#source-label").hidden = !awaitsChoice || !["orders", "load"].includes(name);
  if (!awaitsChoice) $("#source").value = "current";
  $("#machine-link").href = `machine#${encodeURIComponent(board.shop.id)}`;
  guarded(VIEWS[name])();
}

export function wireTabs() {
  for (const name of Object.keys(VIEWS)) $(`#${name}-tab`).onclick = () => showView(name);
  $("#source").onchange = () => showView();
  $("#skip").onclick = () => {
    showView("plan");
    $("#upper .scroller").focus();
  };
  wireOrders();
  wireLoad();
  wireLists();
}

// @ts-check
// Dragging an operation to another machine or place. A finger scrolls the chart instead, and has the Move button.

import { $, element, notify } from "../dom.js";
import { MINUTE } from "../format.js";
import { board, guarded } from "../shared/board.js";
import { may } from "../store.js";
import { openChange } from "./apply.js";
import { machinesFor, move } from "./orders.js";

const SLACK = 5; // pixels, within which a press is a click

/**
 * @typedef {object} Chart
 * @property {HTMLCanvasElement} canvas
 * @property {(y: number) => {name: string} | undefined} laneAt
 * @property {ChartView} view
 * @property {(event: PointerEvent) => Bar | undefined} barAt
 */

/**
 * @param {Chart} chart
 * @param {Bar} bar
 * @param {PointerEvent} press
 */
function follow(chart, bar, press) {
  const [ghost, listening] = [element("div", { id: "ghost" }), new AbortController()];
  /** @type {string[] | undefined} */
  let allowed;
  let latest = press;

  /** @param {PointerEvent} event */
  function placeAt({ clientX, clientY }) {
    const { top, bottom } = chart.canvas.getBoundingClientRect();
    const { axis, scale } = chart.view;
    const shift = Math.abs(clientX - press.clientX) < SLACK ? 0 : (clientX - press.clientX) / scale;
    const dropped = axis.timeAt(axis.placeOf(bar.start) + shift);
    const start = shift ? Math.max(board.time.now, Math.round(dropped / MINUTE) * MINUTE) : bar.start;
    return { machine: clientY < bottom ? chart.laneAt(clientY - top)?.name : undefined, start };
  }

  /** @param {PointerEvent} event */
  function show(event) {
    latest = event;
    if (!ghost.isConnected) {
      if (Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < SLACK) return;
      document.body.append(ghost);
      guarded(async () => {
        allowed = await machinesFor(bar.row);
        if (ghost.isConnected) show(latest);
      })();
    }
    const { machine, start } = placeAt(event);
    const fits = machine && (allowed?.includes(machine) ?? true);
    $("#tooltip").hidden = true;
    ghost.className = fits ? "" : "refused";
    ghost.textContent = fits
      ? `${bar.row.job} to ${machine}, ${board.time.moment(start)}`
      : `${bar.row.job} can go to ${allowed?.join(", ") ?? "a machine's row"}`;
    Object.assign(ghost.style, { left: `${event.clientX + 8}px`, top: `${event.clientY - 14}px` });
  }

  function stop() {
    listening.abort();
    ghost.remove();
  }

  /** @param {PointerEvent} event */
  async function drop(event) {
    const { machine, start } = placeAt(event);
    const wasDragged = ghost.isConnected;
    stop();
    if (!wasDragged || !machine) return;
    const machines = allowed ?? (await machinesFor(bar.row));
    if (machines.includes(machine)) await openChange(() => move(bar.row, machine, start));
    else notify(`${bar.row.job}, ${bar.row.operation} cannot run on ${machine}, only on ${machines.join(", ")}.`);
  }

  const { signal } = listening;
  document.addEventListener("pointermove", show, { signal });
  document.addEventListener("pointerup", (event) => guarded(() => drop(event))(), { signal });
  document.addEventListener("pointercancel", stop, { signal });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && stop(), { signal });
}

/** @param {Chart} chart */
export function wireDrag(chart) {
  chart.canvas.addEventListener("pointerdown", (press) => {
    const isLive = !board.oldVersion && !board.run?.what_if;
    const isOffered = isLive && may("mes") && chart.view.by === "machine" && press.pointerType !== "touch";
    const bar = isOffered && press.button === 0 ? chart.barAt(press) : undefined;
    if (bar?.state === "planned") follow(chart, bar, press);
  });
}

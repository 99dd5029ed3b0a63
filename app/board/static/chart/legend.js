// @ts-check
// The legend. It explains what the charts in view have, and no more.

import { html } from "../lit.js";
import { BY_RISK, fillsByName } from "./colours.js";
import * as marks from "./marks.js";
import { FONT } from "./painter.js";
import * as signs from "./signs.js";

const SHARPNESS = 2;
/** @type {Area} */
const SAMPLE = [1, 1, 24, 14];

/** @typedef {(pen: Pen) => void} Drawing */

/** @type {(look: Partial<Look>) => Drawing} */
const bar = (look) => (pen) => marks.operation(pen, { change: "none", ...look }, ...SAMPLE);

/** @type {(sign: (pen: Pen, ...area: Area) => void) => Drawing} */
const onBar = (sign) => (pen) => {
  bar({})(pen);
  sign(pen, ...SAMPLE);
};

/** @type {(sign: (pen: Pen, ...area: Area) => void) => Drawing} */
const alone = (sign) => (pen) => sign(pen, ...SAMPLE);

/**
 * @param {Lane[]} lanes
 * @param {string} colour
 * @returns {[name: string, drawing: Drawing, isShown: unknown][]}
 */
function entriesFor(lanes, colour) {
  const machines = lanes.flatMap((lane) => lane.parts ?? lane);
  const has = (/** @type {(bar: ChartBar) => unknown} */ test) => lanes.some((lane) => lane.bars.some(test));
  const withRisk = (/** @type {Risk} */ risk) => has((one) => one.risk === risk);
  const sampleOf = (/** @type {Risk} */ risk) => bar({ risk, fill: colour === "lateness" ? BY_RISK[risk] : undefined });
  return [
    ["Late order", sampleOf("late"), withRisk("late")],
    ["Order at risk", sampleOf("at risk"), withRisk("at risk")],
    ["New", bar({ change: "new" }), has((one) => one.change === "new")],
    ["Other machine", bar({ change: "moved" }), has((one) => one.change === "moved")],
    ["Other time", bar({ change: "shifted" }), has((one) => one.change === "shifted")],
    ["Done", bar({ state: "done" }), has((one) => one.state === "done" && !one.isAssumed)],
    ["Assumed done", bar({ state: "done", isAssumed: true }), has((one) => one.state === "done" && one.isAssumed)],
    ["As it was planned", alone(signs.baseline), has((one) => one.row.planned)],
    ["Paused", alone(signs.pause), has((one) => one.resumes)],
    ["Pinned", bar({ pinned: "machine" }), has((one) => one.pinned)],
    ["Changeover", alone(marks.changeover), has((one) => one.setupStart < one.start)],
    ["Setup", onBar(signs.ownSetup), has((one) => one.row.setup)],
    ["Oven load", onBar(signs.loadFrame), has((one) => one.load)],
    ["Frozen", alone(signs.frozen), machines.some((lane) => lane.frozenUntil)],
    ["Closed", alone(marks.closed), machines.some((lane) => lane.closed.length)],
    ["Down", alone(marks.down), machines.some((lane) => lane.down.length)],
    ["Due", (pen) => marks.due(pen, false, 18, 8), has((one) => one.job.due && !one.job.isLate)],
    ["Due, and late", (pen) => marks.due(pen, true, 18, 8), has((one) => one.job.isLate)],
  ];
}

/**
 * @param {string} name
 * @param {Drawing} drawing
 */
function item(name, drawing) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 26 * SHARPNESS, height: 16 * SHARPNESS });
  const pen = Object.assign(/** @type {Pen} */ (canvas.getContext("2d")), { font: FONT, textBaseline: "middle" });
  pen.scale(SHARPNESS, SHARPNESS);
  drawing(pen);
  return html`<li>${canvas}${name}</li>`;
}

/**
 * Beside another chart, colour shows what has changed, and not what was chosen.
 * @param {Panel[]} panels
 * @param {string} chosen
 * @param {Api.Gantt} current
 */
export function legend(panels, chosen, current) {
  const colour = panels.length > 1 ? "" : chosen;
  const lanes = panels.flatMap((panel) => panel.lanes);
  const fills = [...fillsByName(colour, current).values()].map((fill) => item(fill.name ?? "", bar({ fill })));
  const entries = entriesFor(lanes, colour).filter(([, , isShown]) => isShown);
  return [...fills, ...entries.map(([name, drawing]) => item(name, drawing))];
}

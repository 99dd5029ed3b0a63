// @ts-check
// A material's stock over time, with what comes and who takes it. The table beside it says the same to the keyboard.

import { html, nothing, svg } from "../lit.js";
import { figure } from "../words/phrases.js";
import { HOUR } from "../words/time.js";

const WIDTH = 640;
const HEIGHT = 200;
const LEFT = 56;
const RIGHT = 600;
const TOP = 24;
const BOTTOM = 160;
const LEAST_SPAN = 8 * HOUR;
const MARGIN = 0.06; // Of the span, after the last flow.
const TICKS = [0, 1 / 3, 2 / 3, 1];
const LETTER = 6.5; // How wide one of a label is.
const MOST_LETTERS = 14;

/** @typedef {{at: number, stock: number, flow: Api.Flow}} Point */

/** @type {(flow: Api.Flow) => string} */
export const whoseFlow = ({ job, sources: [first] }) =>
  job ?? first.id ?? (first.kind === "to_buy" ? "To buy" : "Receipt");

/** @type {(name: string) => string} */
const cutShort = (name) => (name.length > MOST_LETTERS ? `${name.slice(0, MOST_LETTERS - 1)}…` : name);

/**
 * Returns the points that have room for a label: what comes is named above the line, and who takes below it.
 * @type {(points: Point[], x: (at: number) => number) => Set<Point>}
 */
function withRoom(points, x) {
  const freeFrom = { above: 0, below: 0 };
  const labelled = new Set();
  for (const point of points) {
    const side = point.flow.quantity > 0 ? "above" : "below";
    if (x(point.at) < freeFrom[side]) continue;
    labelled.add(point);
    freeFrom[side] = x(point.at) + LETTER * (cutShort(whoseFlow(point.flow)).length + 1);
  }
  return labelled;
}

/** @type {(material: Api.MaterialView, time: ShopTime) => unknown} */
export function stockPlot({ id, stock, flows }, time) {
  const points = flows.flatMap((flow) =>
    flow.at && flow.stock !== null ? [{ at: Math.max(Date.parse(flow.at), time.now), stock: flow.stock, flow }] : [],
  );
  const span = Math.max((points.at(-1)?.at ?? 0) - time.now, LEAST_SPAN) * (1 + MARGIN);
  const levels = [0, stock, ...points.map((point) => point.stock)];
  const low = Math.min(...levels);
  const high = Math.max(...levels, low + 1);
  const x = (/** @type {number} */ at) => LEFT + ((RIGHT - LEFT) * (at - time.now)) / span;
  const y = (/** @type {number} */ level) => BOTTOM - ((BOTTOM - TOP) * (level - low)) / (high - low);
  const line = `M${LEFT} ${y(stock)}${points.map((one) => `H${x(one.at)}V${y(one.stock)}`).join("")}H${RIGHT}`;
  const labelled = withRoom(points, x);

  const level = (/** @type {number} */ value) => svg`
    <path class="grid" d="M${LEFT} ${y(value)}H${RIGHT}"></path>
    <text x=${LEFT - 8} y=${y(value) + 4} text-anchor="end">${figure(value)}</text>`;
  const tick = (/** @type {number} */ share) => {
    const at = share ? Math.floor((time.now + share * span) / HOUR) * HOUR : time.now;
    const anchor = share === 1 ? "end" : "middle";
    return svg`<text x=${x(at)} y=${HEIGHT - 4} text-anchor=${anchor}>${share ? time.moment(at) : "Now"}</text>`;
  };
  const mark = (/** @type {Point} */ point) => {
    const { quantity } = point.flow;
    const name = whoseFlow(point.flow);
    const isNearTheEnd = x(point.at) + LETTER * cutShort(name).length > WIDTH;
    const label = svg`<text y=${quantity > 0 ? -9 : 17} text-anchor=${isNearTheEnd ? "end" : "start"}>${cutShort(name)}</text>`;
    return svg`
      <g class=${quantity > 0 ? "comes" : "goes"} transform="translate(${x(point.at)} ${y(point.stock)})">
        <title>${name}: ${figure(quantity)}, ${time.moment(point.at)}</title>
        <circle r="4"></circle>${labelled.has(point) ? label : nothing}
      </g>`;
  };
  return html`
    <svg id="stock-plot" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="The stock of ${id} over time">
      ${[...new Set([low, 0, high])].map(level)} ${TICKS.map(tick)}
      <path class="area" d="${line}V${y(0)}H${LEFT}z"></path><path class="line" d=${line}></path>
      ${points.map(mark)}
    </svg>`;
}

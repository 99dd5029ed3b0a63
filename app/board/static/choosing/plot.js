// @ts-check
// The alternatives, plotted against their edits. The list beside the plot offers the same choices to the keyboard.

import { html, nothing, svg } from "../lit.js";
import { nameOf } from "./outcome.js";

const LEFT = 110;
const RIGHT = 322;
const TOP = 22;
const BOTTOM = 126;
const NEAR_THE_RIGHT = 240;
const MARKS = {
  keep: "M-4.5 -4.500h9v9h-9z",
  recommended: "M0 -8L2.4 -2.900L7.8 -2.400L3.7 1.300L4.8 6.700L0 4L-4.8 6.700L-3.7 1.300L-7.8 -2.400L-2.4 -2.900z",
  plain: "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0 -9 0",
};

/** @type {(words: unknown, x: number, y: number, anchor: string) => unknown} */
const text = (words, x, y, anchor) => svg`<text x=${x} y=${y} text-anchor=${anchor}>${words}</text>`;

/** @param {Api.AlternativeView} alternative */
const editsOf = ({ metrics }) => metrics.edited_operations;

/** @type {(kind: keyof typeof MARKS, x: number, y: number) => unknown} it keeps within the plot */
function caption(kind, x, y) {
  if (kind === "plain") return nothing;
  if (kind === "keep") return text(kind, 13, -6, "start");
  if (x > NEAR_THE_RIGHT) return text(kind, 8, -15, "end");
  return text(kind, 10, y > TOP + 30 ? -12 : 18, "start");
}

/** @type {(choice: Choice, measure: import("./measures.js").Measure, onPick: (id: string) => void) => unknown} */
export function plot({ alternatives, listing, picked, run }, measure, onPick) {
  const values = alternatives.map(measure.of);
  const low = Math.min(...values);
  const high = Math.max(...values);
  const most = Math.max(1, ...alternatives.map(editsOf));
  const x = (/** @type {number} */ edits) => LEFT + (RIGHT - LEFT) * Math.sqrt(edits / most); // The first few matter most.
  const y = (/** @type {number} */ value) =>
    BOTTOM - (BOTTOM - TOP) * (high > low ? (value - low) / (high - low) : 0.5);

  const point = (/** @type {Api.AlternativeView} */ one) => {
    const kind = one.id === "keep" ? "keep" : one.id === listing?.recommended ? "recommended" : "plain";
    const left = x(editsOf(one));
    const top = y(measure.of(one));
    return svg`
      <g class="point ${kind} ${one.id === picked ? "picked" : ""}" transform="translate(${left} ${top})"
        @click=${() => onPick(one.id)}>
        <title>${nameOf(one, run)}: ${measure.text(measure.of(one))}</title>
        <circle class="halo" r="11"></circle><path class="mark" d=${MARKS[kind]}></path>${caption(kind, left, top)}
      </g>`;
  };
  const level = (/** @type {number} */ value) => svg`
    <path class="grid" d="M${LEFT - 8} ${y(value)}H${RIGHT + 8}"></path>
    ${text(measure.text(value), LEFT - 14, y(value) + 4, "end")}`;

  const levels = [...new Set([low, Math.round((low + high) / 2), high])].filter(
    (value) => low <= value && value <= high,
  );
  const ticks = [...new Set([0, 1 / 9, 4 / 9, 1].map((share) => Math.round(share * most)))];
  const front = alternatives.slice(1).sort((one, other) => editsOf(one) - editsOf(other));
  const stairs = front.map(
    (one, index) => `${index ? "H" : "M"}${x(editsOf(one))}${index ? "V" : " "}${y(measure.of(one))}`,
  );
  return html`
    <svg id="pareto" viewBox="0 0 340 170" role="img" aria-label="The alternatives, plotted against their edits">
      ${text("Edits to the machines' lists", (LEFT + RIGHT) / 2, 166, "middle")}
      ${levels.map(level)} ${ticks.map((edits) => text(edits, x(edits), BOTTOM + 24, "middle"))}
      <path class="front" d=${stairs.join("")}></path>
      ${alternatives.map(point)}
    </svg>`;
}

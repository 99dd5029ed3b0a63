// The Pareto plot. The list of alternatives beneath it offers the same choices to the keyboard.

import { $, shape } from "./dom.js";
import { OBJECTIVES } from "./format.js";
import { choices, state } from "./store.js";
import { countsEdits, nameOf } from "./words.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [104, 322, 34, 146];
const MARKS = {
  keep: "M-4.5 -4.500h9v9h-9z",
  recommended: "M0 -8L2.4 -2.900L7.8 -2.400L3.7 1.300L4.8 6.700L0 4L-4.8 6.700L-3.7 1.300L-7.8 -2.400L-2.4 -2.900z",
  plain: "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0 -9 0",
};

export function showPareto(onPick) {
  const { listing, run, time, picked } = state;
  const value = (choice) => choice.metrics[run.solve.objective];
  const [low, high] = [Math.min(...choices().map(value)), Math.max(...choices().map(value))];
  const widest = Math.max(1, listing.alternatives.at(-1).metrics.moved_operations);
  const x = (moved) => LEFT + ((RIGHT - LEFT) * moved) / widest;
  const y = (amount) => (high > low ? BOTTOM - ((BOTTOM - TOP) * (amount - low)) / (high - low) : (TOP + BOTTOM) / 2);
  const text = (words, x, y, anchor) => shape("text", { x, y, "text-anchor": anchor }, words);
  const steps = listing.alternatives.map(
    (one, index) => `${index ? "H" : "M"}${x(one.metrics.moved_operations)}${index ? "V" : " "}${y(value(one))}`,
  );
  const point = (choice) => {
    const kind = choice.id === "keep" ? "keep" : choice.id === listing.recommended ? "recommended" : "plain";
    const [left, top] = [x(choice.metrics.moved_operations), y(value(choice))];
    const caption =
      kind === "keep"
        ? text("keep", 13, -6, "start")
        : text(
            "recommended",
            left > 240 ? 8 : 10,
            left > 240 ? -15 : 18 - 30 * (top > TOP + 30),
            left > 240 ? "end" : "start",
          );
    const node = shape(
      "g",
      { class: `point ${kind} ${choice.id === picked ? "picked" : ""}`, transform: `translate(${left} ${top})` },
      shape("title", {}, `${nameOf(choice)}: ${time.amount(value(choice))}`),
      shape("circle", { class: "halo", r: 11 }),
      shape("path", { class: "mark", d: MARKS[kind] }),
      ...(kind === "plain" ? [] : [caption]),
    );
    node.onclick = () => onPick(choice.id);
    return node;
  };
  $("#pareto").replaceChildren(
    text(OBJECTIVES[run.solve.objective].name, 0, 12, "start"),
    text(countsEdits() ? "Edits to the machines' lists" : "Operations moved", (LEFT + RIGHT) / 2, 186, "middle"),
    ...[...new Set([low, (low + high) / 2, high])].flatMap((amount) => [
      shape("path", { class: "grid", d: `M${LEFT - 8} ${y(amount)}H${RIGHT + 8}` }),
      text(time.amount(amount), LEFT - 14, y(amount) + 4, "end"),
    ]),
    ...[...new Set([0, Math.round(widest / 2), widest])].map((moved) => text(moved, x(moved), BOTTOM + 24, "middle")),
    shape("path", { class: "front", d: steps.join("") }),
    ...choices().map(point),
  );
}

// The Pareto plot. The list of alternatives beside it offers the same choices to the keyboard.

import { measuresFor } from "./choosing/measures.js";
import { $, fillOptions, shape } from "./dom.js";
import { choices, state } from "./store.js";
import { nameOf } from "./words.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [110, 322, 22, 126];
const MARKS = {
  keep: "M-4.5 -4.500h9v9h-9z",
  recommended: "M0 -8L2.4 -2.900L7.8 -2.400L3.7 1.300L4.8 6.700L0 4L-4.8 6.700L-3.7 1.300L-7.8 -2.400L-2.4 -2.900z",
  plain: "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0 -9 0",
};

let asked;

export function showPareto(onPick) {
  const { listing, picked } = state;
  const measures = measuresFor(choices());
  const measure = measures.find(({ key }) => key === asked) ?? measures[0];
  fillOptions(
    $("#measure"),
    measures.map(({ key, name }) => [key, name]),
    measure.key,
  );
  $("#measure").onchange = ({ target }) => {
    asked = target.value;
    showPareto(onPick);
  };
  const value = measure.of;
  const edits = (choice) => choice.metrics.edited_operations;
  const [low, high] = [Math.min(...choices().map(value)), Math.max(...choices().map(value))];
  const widest = Math.max(1, ...choices().map(edits));
  const x = (moved) => LEFT + (RIGHT - LEFT) * Math.sqrt(moved / widest); // the first few edits matter most
  const y = (amount) => (high > low ? BOTTOM - ((BOTTOM - TOP) * (amount - low)) / (high - low) : (TOP + BOTTOM) / 2);
  const text = (words, x, y, anchor) => shape("text", { x, y, "text-anchor": anchor }, words);
  const steps = [...listing.alternatives]
    .sort((one, other) => edits(one) - edits(other))
    .map((one, index) => `${index ? "H" : "M"}${x(edits(one))}${index ? "V" : " "}${y(value(one))}`);
  const point = (choice) => {
    const kind = choice.id === "keep" ? "keep" : choice.id === listing.recommended ? "recommended" : "plain";
    const [left, top] = [x(edits(choice)), y(value(choice))];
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
      shape("title", {}, `${nameOf(choice)}: ${measure.text(value(choice))}`),
      shape("circle", { class: "halo", r: 11 }),
      shape("path", { class: "mark", d: MARKS[kind] }),
      ...(kind === "plain" ? [] : [caption]),
    );
    node.onclick = () => onPick(choice.id);
    return node;
  };
  $("#pareto").replaceChildren(
    text("Edits to the machines' lists", (LEFT + RIGHT) / 2, 166, "middle"),
    ...[...new Set([low, Math.round((low + high) / 2), high])].filter((amount) => low <= amount && amount <= high).flatMap((amount) => [
      shape("path", { class: "grid", d: `M${LEFT - 8} ${y(amount)}H${RIGHT + 8}` }),
      text(measure.text(amount), LEFT - 14, y(amount) + 4, "end"),
    ]),
    ...[...new Set([0, Math.round(widest / 9), Math.round((4 * widest) / 9), widest])].map((moved) => text(moved, x(moved), BOTTOM + 24, "middle")),
    shape("path", { class: "front", d: steps.join("") }),
    ...choices().map(point),
  );
}

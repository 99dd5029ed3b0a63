// @ts-check
// The inputs of the plant's tables. Each has a name of its own, as a table's headings do not label it.

import { element } from "../dom.js";
import { labelledRow, table } from "../shared/table.js";

const MOST_DECIMALS = 1000;

/**
 * @typedef {object} Form what a section is given
 * @property {Plant} plant
 * @property {(label?: string) => void} redraw for when rows come or go; it puts the focus on the input of that name
 */

/**
 * @param {string} label
 * @param {Record<string, unknown>} properties
 * @param {(input: HTMLInputElement) => void} onInput
 * @returns {HTMLInputElement}
 */
export function input(label, properties, onInput) {
  const node = element("input", { ariaLabel: label, ...properties });
  node.oninput = () => onInput(node);
  return node;
}

/**
 * @param {string} label
 * @param {number[]} values those of all that it stands for; it is empty if they differ, and for 0
 * @param {(value: number) => void} onInput
 */
export function numberInput(label, values, onInput, properties = {}) {
  const isAlike = values.every((value) => value === values[0]);
  const value = isAlike && values[0] ? String(Math.round(values[0] * MOST_DECIMALS) / MOST_DECIMALS) : "";
  const all = { type: "number", min: 0, step: "any", value, placeholder: isAlike ? "" : "varies", ...properties };
  return input(label, all, (node) => node.validity.valid && onInput(Number(node.value)));
}

/**
 * Only what the shop does not have yet can be renamed.
 * @param {string} label
 * @param {{name: string}} thing
 * @param {boolean} isNew
 */
export function nameInput(label, thing, isNew, onRenamed = () => {}) {
  if (!isNew) return thing.name;
  return input(label, { value: thing.name, required: true, maxLength: 60 }, (node) => {
    thing.name = node.value.trim();
    onRenamed();
  });
}

/**
 * @param {string} text
 * @param {string} label
 * @param {boolean} checked
 * @param {(isOn: boolean) => void} onInput
 */
export function tick(text, label, checked, onInput) {
  const box = input(label, { type: "checkbox", checked }, (node) => onInput(node.checked));
  return element("label", { className: "tick" }, box, text);
}

/**
 * @param {string} text
 * @param {() => void} onclick
 */
export const action = (text, onclick, label = text) =>
  element("button", { type: "button", ariaLabel: label, onclick }, text);

/**
 * @template Thing
 * @param {Form} form
 * @param {Thing[]} things
 * @param {Thing} thing
 * @param {string} name
 */
export function removal(form, things, thing, name) {
  const remove = () => {
    things.splice(things.indexOf(thing), 1);
    form.redraw();
  };
  return action("Remove", remove, `Remove ${name}`);
}

/**
 * @param {{title: string, hint: string, add: HTMLElement}} about
 * @param {string[]} headings
 * @param {(string | Node)[][]} rows
 * @returns {Node[]}
 */
export function section({ title, hint, add }, headings, rows) {
  const labels = ["", ...headings.slice(1)];
  const heads = headings.map((heading) => heading || element("span", { className: "unseen" }, "Actions"));
  const cells = rows.map((row) => labelledRow(labels, row));
  return [
    element(
      "div",
      { className: "toolbar" },
      element("h3", {}, title),
      element("span", { className: "hint" }, hint),
      add,
    ),
    ...(rows.length ? [element("div", { className: "scrolling" }, table(heads, cells, "cards"))] : []),
  ];
}

/** @param {string} typed names with commas between them */
export const namesIn = (typed) => [...new Set(typed.split(",").map((name) => name.trim()))].filter(Boolean);

// @ts-check
// The inputs of the plant's tables. Each has a name of its own, as a table's headings do not label it.

import { Directive, directive, html, live, noChange, nothing } from "../lit.js";
import { button, withTick } from "../ui/controls.js";
import { table } from "../ui/table.js";

const MOST_DECIMALS = 1000;

/** The model has 0.5 only once all of it is typed, and so must leave the field alone until then. */
class UnlessTypedIn extends Directive {
  /** @param {string} value */
  render(value) {
    return value;
  }

  /** @type {(part: unknown, values: unknown[]) => unknown} */
  update(part, [value]) {
    const { element } = /** @type {{element: HTMLInputElement}} */ (part);
    if (element !== element.ownerDocument.activeElement) element.value = String(value);
    return noChange;
  }
}

const unlessTypedIn = directive(UnlessTypedIn);

/** @typedef {{type?: string, min?: number | string, max?: number | string, step?: string, placeholder?: string, look?: string, required?: boolean}} Kind */

/** @type {(label: string, value: string, onInput: (typed: string) => unknown, kind?: Kind) => unknown} */
export function input(label, value, onInput, { type, min, max, step, placeholder, look, required } = {}) {
  const handle = (/** @type {Event} */ { target }) => {
    const field = /** @type {HTMLInputElement} */ (target);
    if (!type || field.validity.valid) onInput(field.value.trim());
  };
  return html`<input aria-label=${label} type=${type ?? nothing} class=${look ?? nothing} min=${min ?? nothing}
    max=${max ?? nothing} step=${step ?? nothing} placeholder=${placeholder || nothing} ?required=${required}
    .value=${unlessTypedIn(value)} @input=${handle}>`;
}

/**
 * It stands for several values, and is empty if they differ, and for 0.
 * @type {(label: string, values: number[], onInput: (value: number) => unknown, kind?: Kind) => unknown}
 */
export function numberInput(label, values, onInput, kind = {}) {
  const isAlike = values.every((value) => value === values[0]);
  const value = isAlike && values[0] ? String(Math.round(values[0] * MOST_DECIMALS) / MOST_DECIMALS) : "";
  const usual = { type: "number", min: 0, step: "any", placeholder: isAlike ? "" : "varies" };
  return input(label, value, (typed) => onInput(Number(typed)), { ...usual, ...kind });
}

/** @type {(label: string, thing: {name: string}) => unknown} */
export const nameInput = (label, thing) => input(label, thing.name, (name) => (thing.name = name), { required: true });

/** @type {(text: string, label: string, isOn: boolean, onInput: (isOn: boolean) => unknown) => unknown} */
export const tick = (text, label, isOn, onInput) =>
  html`<label class="tick"><input type="checkbox" aria-label=${label} .checked=${live(isOn)} @input=${withTick(onInput)}>${text}</label>`;

/** @type {(form: PlantForm, name: string, remove: () => unknown, text?: string) => unknown} */
export function removal(form, name, remove, text = "Remove") {
  const onClick = () => {
    remove();
    form.changed();
  };
  return button(text, onClick, { label: `Remove ${name}` });
}

/** @type {(about: {title: string, hint: string, add: unknown}, headings: string[], rows: unknown[][]) => unknown} */
export const section = ({ title, hint, add }, headings, rows) => html`
  <section>
    <div class="toolbar"><h3>${title}</h3><span class="hint">${hint}</span>${add}</div>
    ${rows.length ? html`<div class="scrolling">${table(headings, rows)}</div>` : nothing}
  </section>`;

/** @param {string} typed names with commas between them */
export const namesIn = (typed) => [...new Set(typed.split(",").map((name) => name.trim()))].filter(Boolean);

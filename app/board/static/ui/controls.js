// @ts-check
// Inputs and selects that show a value, and hand each new one to a function.

import { html, live, nothing } from "../lit.js";

/** @type {<Value>(onInput: (value: Value) => unknown) => (event: Event) => void} */
export const withValue = (onInput) => (event) =>
  onInput(/** @type {never} */ (/** @type {HTMLInputElement} */ (event.target).value));

/** @type {(onInput: (isOn: boolean) => unknown) => (event: Event) => void} */
export const withTick = (onInput) => (event) => onInput(/** @type {HTMLInputElement} */ (event.target).checked);

/** @type {(action: () => unknown) => (event: Event) => void} */
export const insteadOfSubmitting = (action) => (event) => {
  event.preventDefault();
  action();
};

/** @param {string[]} names */
export const asOptions = (names) => names.map((name) => [name]);

/**
 * @param {string[][]} options each a value, and its text if that is another
 * @param {string | undefined} chosen
 */
export const optionsOf = (options, chosen) =>
  options.map(
    ([value, text = value]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`,
  );

/**
 * @template {string} Value
 * @param {string[][]} options
 * @param {Value | undefined} chosen
 * @param {(value: Value) => unknown} onInput
 * @param {{id?: string, name?: string, label?: string}} [naming] `label` is for one with no visible label
 */
export const select = (options, chosen, onInput, { id, name, label } = {}) => html`
  <select id=${id ?? nothing} name=${name ?? nothing} aria-label=${label ?? nothing} @input=${withValue(onInput)}>
    ${optionsOf(options, chosen)}
  </select>`;

/**
 * @param {string} text
 * @param {boolean} isOn
 * @param {(isOn: boolean) => unknown} onInput
 */
export const checkbox = (text, isOn, onInput, className = "inline") => html`
  <label class=${className}><input type="checkbox" .checked=${live(isOn)} @input=${withTick(onInput)}>${text}</label>`;

/**
 * @param {string} text
 * @param {() => unknown} onClick
 * @param {{label?: string, look?: string, isOff?: boolean, id?: string}} [how] `label` says more than the text can
 */
export const button = (text, onClick, { label, look, isOff = false, id } = {}) =>
  html`<button type="button" id=${id ?? nothing} class=${look ?? nothing} aria-label=${label ?? nothing}
    ?disabled=${isOff} @click=${() => onClick()}>${text}</button>`;

/**
 * @param {Field} field
 * @param {string} value
 * @param {(value: string) => unknown} onInput
 */
export function labelled({ name, label, type, options = [], optional, min = 0 }, value, onInput) {
  if (type === "checkbox") return checkbox(label, Boolean(value), (isOn) => onInput(isOn ? "on" : ""), "check");
  if (type === "select") return html`<label>${label}${select(options, value, onInput, { name })}</label>`;
  if (type === "choice") {
    const choice = (/** @type {string[]} */ [own, text]) => html`
      <label><input type="radio" name=${name} .checked=${live(own === value)} @input=${() => onInput(own)}>${text}</label>`;
    return html`<fieldset class="choice"><legend>${label}</legend>${options.map(choice)}</fieldset>`;
  }
  const isANumber = type === "number";
  return html`<label>${label}<input name=${name} type=${type} ?required=${!optional} min=${isANumber ? min : nothing}
    step=${isANumber ? "any" : nothing} .value=${live(value)} @input=${withValue(onInput)}></label>`;
}

/** @param {string[]} sentences */
export const warningList = (sentences) =>
  sentences.length ? html`<ul class="warnings">${sentences.map((one) => html`<li>${one}</li>`)}</ul>` : nothing;

/** @param {string[]} sentences */
export const errorList = (sentences) => html`
  <div role="alert" class=${sentences.length ? "" : "unseen"}>
    <ul class="errors">${sentences.map((one) => html`<li>${one}</li>`)}</ul>
  </div>`;

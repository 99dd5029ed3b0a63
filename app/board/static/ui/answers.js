// @ts-check
// A form's answers. Only what was typed is kept, so the other fields follow the shop.

import { html, nothing, repeat } from "../lit.js";
import { labelled } from "./controls.js";

/**
 * Returns each field's value.
 * @param {Field[]} fields
 * @param {Answers} typed
 * @returns {Answers}
 */
export const answersTo = (fields, typed) =>
  Object.fromEntries(fields.map(({ name, value = "" }) => [name, typed[name] ?? value]));

/**
 * Returns the choices that a form opens with. What a planner saw chosen must not change by itself.
 * @param {Field[]} fields
 * @returns {Answers}
 */
export const firstChoices = (fields) =>
  Object.fromEntries(
    fields.flatMap(({ name, value, options }) => (options ? [[name, value ?? options[0]?.[0] ?? ""]] : [])),
  );

/** @type {(fields: Field[], answers: Answers) => boolean} */
export const areComplete = (fields, answers) =>
  fields.every(({ name, type, optional, options }) => {
    if (options) return options.some(([value]) => value === answers[name]);
    return optional || type === "checkbox" || answers[name].trim();
  });

/**
 * @param {Field[]} fields
 * @param {Answers} answers
 * @param {(name: string, value: string) => unknown} onInput
 */
export function fieldsView(fields, answers, onInput) {
  const one = (/** @type {Field} */ field) => {
    const answer = answers[field.name];
    const isGone = field.options?.every(([value]) => value !== answer);
    const options = isGone ? [[answer, "That is no longer on offer"], ...(field.options ?? [])] : field.options;
    return labelled({ ...field, options }, answer, (value) => onInput(field.name, value));
  };
  return fields.length ? html`<div class="fields">${repeat(fields, ({ name }) => name, one)}</div>` : nothing;
}

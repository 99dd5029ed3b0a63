// Small helpers for the page. Text only ever enters it as text nodes, so markup in a name stays text.

import { inPlainWords } from "./shared/plain.js";

export const $ = (selector, root = document) => root.querySelector(selector);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export const tableRow = (cells, tag = "td") => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));

export function fillOptions(select, entries, chosen = select.value) {
  select.replaceChildren(...entries.map(([value, label = value]) => new Option(label, value, false, value === chosen)));
}

export function notify(text) {
  $("#notice").hidden = !text;
  $("#notice span").textContent = inPlainWords(text);
  $("#notice").dataset.cause = $("#notice").dataset.situation;
}

/** A banner is about the situation in which it came up, and goes with it. */
export function noteSituation(situation) {
  const { dataset } = $("#notice");
  dataset.situation = situation;
  if (dataset.cause !== situation) notify("");
}

export function showErrors(form, error) {
  const lines = error ? (error.causes?.length ? error.causes : [error.message]) : [];
  $(".errors", form).replaceChildren(...lines.map((line) => element("li", {}, inPlainWords(line))));
}

/** Opens a dialog. It closes once `submit` has succeeded, and otherwise stays open and says why not. */
export function ask(id, submit) {
  const dialog = $(id);
  const form = $("form", dialog);
  showErrors(form, null);
  form.onsubmit = async (event) => {
    event.preventDefault();
    const button = $("footer .primary", form);
    button.disabled = true;
    try {
      await submit(form.elements);
      dialog.close();
    } catch (error) {
      showErrors(form, error);
    }
    button.disabled = false;
  };
  dialog.showModal();
  return form.elements;
}

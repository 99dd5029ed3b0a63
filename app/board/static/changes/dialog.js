// @ts-check
// One dialog for every change to the plan. It shows the effect of what is typed, and applies nothing else.

import * as api from "../api.js";
import { element, fillOptions, showErrors } from "../dom.js";
import { effectView } from "./effect.js";

const TYPING_PAUSE = 200;

/**
 * @typedef {object} Setting
 * @property {string} path the shop's
 * @property {ShopTime} time
 * @property {Record<string, unknown>} common fields of the event that the change does not name
 * @property {(event: ShopEvent) => Promise<unknown>} send
 * @property {(problem: Error) => void} [onRefusal]
 */

/** @param {Field} field */
function control({ name, label, type, value, options = [], optional }) {
  if (type === "choice") {
    const choice = (/** @type {string[]} */ [own, text]) =>
      element("label", {}, element("input", { type: "radio", name, value: own, checked: own === value }), text);
    return element("fieldset", { className: "choice" }, element("legend", {}, label), ...options.map(choice));
  }
  if (type === "checkbox") {
    return element("label", { className: "check" }, element("input", { type, name, checked: Boolean(value) }), label);
  }
  const numeric = type === "number" ? { min: 0, step: "any" } : {};
  const input =
    type === "select"
      ? element("select", { name })
      : element("input", { name, type, value: value ?? "", required: !optional, ...numeric });
  if (type === "select") fillOptions(input, options, value);
  return element("label", {}, label, input);
}

/** @param {Change} change */
function build({ title, hint, fields, confirm = "Apply" }) {
  const effect = element("div", { className: "effect", role: "status" });
  const apply = element("button", { className: "primary", disabled: true }, confirm);
  const close = element("button", { type: "button", onclick: () => dialog.close() }, "Close");
  /** @type {HTMLFormElement} */
  const form = element(
    "form",
    {},
    element("h2", { id: "change-title" }, title),
    element("p", { className: "hint", hidden: !hint }, hint ?? ""),
    element("div", { className: "fields", hidden: !fields.length }, ...fields.map(control)),
    effect,
    element("div", { role: "alert" }, element("ul", { className: "errors" })),
    element("footer", {}, close, apply),
  );
  /** @type {HTMLDialogElement} */
  const dialog = element("dialog", { id: "change", onclose: () => dialog.remove() }, form);
  dialog.setAttribute("aria-labelledby", "change-title");
  return { dialog, form, effect, apply };
}

/**
 * @param {Change} change
 * @param {Setting} setting
 */
export function askChange(change, { path, time, common, send, onRefusal }) {
  const { dialog, form, effect, apply } = build(change);
  const id = api.newEventId();
  /** @type {ShopEvent | null} */
  let previewed = null;
  let [turn, timer] = [0, 0];

  const showHint = (/** @type {string} */ text) => effect.replaceChildren(element("p", { className: "hint" }, text));

  async function preview() {
    const mine = turn;
    try {
      const values = /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form)));
      const own = change.event(values);
      if (!own) return showHint("Change something to see its effect.");
      const event = { id, ...common, ...own };
      const reply = await api.post(`${path}/events/preview`, event);
      if (mine !== turn) return;
      effect.replaceChildren(...effectView(reply, time));
      [previewed, apply.disabled] = [event, false];
    } catch (error) {
      if (mine !== turn) return;
      effect.replaceChildren();
      showErrors(form, error);
      onRefusal?.(/** @type {Error} */ (error));
    }
  }

  function renew(pause = TYPING_PAUSE) {
    [turn, previewed, apply.disabled] = [turn + 1, null, true];
    clearTimeout(timer);
    showErrors(form, null);
    const isComplete = form.checkValidity();
    showHint(isComplete ? "Working out the effect…" : "Fill this in to see its effect.");
    if (isComplete) timer = setTimeout(preview, pause);
  }

  form.oninput = () => renew();
  form.onsubmit = async (submission) => {
    submission.preventDefault();
    if (!previewed) return;
    apply.disabled = true;
    try {
      await send(previewed);
      dialog.close();
    } catch (error) {
      showErrors(form, error);
      apply.disabled = false;
    }
  };
  document.querySelector("#change")?.remove();
  document.body.append(dialog);
  dialog.showModal();
  renew(0);
}

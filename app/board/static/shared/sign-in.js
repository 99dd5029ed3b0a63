// @ts-check
// The sign-in form, which the board and the page at a machine both have.

import * as api from "../api.js";
import { $ } from "../dom.js";

export const OUT_OF_TOUCH = "What you see may be out of date: ";

/** After a 401. */
export function dropKey() {
  $("#sign-in .errors").textContent = api.key.get() ? "That key is unknown or revoked." : "";
  api.key.set(null);
}

/** A header can carry only plain characters. */
export function takeTypedKey() {
  const typed = $("#sign-in input").value.trim();
  api.key.set(typed.replace(/[^!-~]/g, "?"));
  $("#sign-in").reset();
}

// @ts-check
// Tables whose cells know their headings, so that a phone can show each row as a card.

import { element } from "../dom.js";

/**
 * @param {string[]} headings
 * @param {(string | Node)[]} cells
 * @param {string} [className]
 * @returns {HTMLTableRowElement}
 */
export function labelledRow(headings, cells, className = "") {
  const row = element("tr", { className });
  for (const [index, cell] of cells.entries()) {
    row.appendChild(element("td", {}, cell)).dataset.label = headings[index];
  }
  return row;
}

/**
 * @param {(string | Node)[]} headings
 * @param {HTMLTableRowElement[]} rows
 * @returns {HTMLTableElement}
 */
export function table(headings, rows, className = "") {
  const head = element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading)));
  return element("table", { className }, element("thead", {}, head), element("tbody", {}, ...rows));
}

/**
 * A box that scrolls must be within the keyboard's reach.
 * @param {string} name
 * @param {Node} content
 */
export const scrolling = (name, content) =>
  element("div", { className: "scrolling", tabIndex: 0, role: "group", ariaLabel: name }, content);

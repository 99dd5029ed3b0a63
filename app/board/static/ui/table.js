// @ts-check
// Tables whose cells know their headings, so that a phone can show each row as a card.

import { html, nothing } from "../lit.js";

/** @typedef {{cells: unknown[], look?: string}} Row */

export const ACTIONS = ""; // The heading of a column of buttons.

/**
 * The first cell names its card, and so has no label.
 * @param {string[]} headings
 * @param {Row} row
 */
export const tableRow = (headings, { cells, look }) =>
  html`<tr class=${look || nothing}>${cells.map(
    (cell, index) => html`<td data-label=${index && cell !== "" ? headings[index] : ""}>${cell}</td>`,
  )}</tr>`;

/** @param {string} heading */
export const headingCell = (heading) =>
  html`<th scope="col">${heading === ACTIONS ? html`<span class="unseen">Actions</span>` : heading}</th>`;

/**
 * @param {string[]} headings
 * @param {(Row | unknown[])[]} rows
 */
export const table = (headings, rows, look = "cards") => html`
  <table class=${look}>
    <thead><tr>${headings.map(headingCell)}</tr></thead>
    <tbody>${rows.map((row) => tableRow(headings, Array.isArray(row) ? { cells: row } : row))}</tbody>
  </table>`;

/**
 * A box that scrolls must be within the keyboard's reach.
 * @param {string} name
 * @param {unknown} content
 */
export const scrolling = (name, content) =>
  html`<div class="scrolling" tabindex="0" role="group" aria-label=${name}>${content}</div>`;

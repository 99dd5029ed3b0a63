// @ts-check
// One machine's list as the floor gets it, with all that differs from the paper that it holds.

import { detailOf } from "../gantt/steps.js";
import { html, nothing } from "../lit.js";
import { headingCell, tableRow } from "../ui/table.js";
import { count, figure, stepName } from "../words/phrases.js";
import { dayAndTime } from "../words/time.js";

/** @typedef {[heading: string, cellOf: (line: Api.MarkedLine) => unknown]} Column */

/** @param {Api.Line | undefined} line */
const peopleOn = (line) => line?.who?.join(", ") ?? "";

/** @type {Record<Api.Mark["code"], (mark: Api.Mark) => string>} */
const MARKS = {
  new: () => "+ new",
  from_machine: ({ machine }) => `→ from ${machine}`,
  beyond_paper: () => "+ after the last list ends",
  other_place: () => "↕ new place",
  other_load: () => "↕ new load",
  other_quantity: ({ was }) => `quantity was ${was?.quantity === undefined ? "none" : figure(was.quantity)}`,
  other_details: () => "other details",
  other_people: ({ was }) => `was for ${peopleOn(was) || "nobody"}`,
  other_day: ({ was }) => `was ${was && dayAndTime(was.start)}`,
  other_time: ({ was }) => `was ${was?.start.slice(11, 16)} to ${was?.end.slice(11, 16)}`,
};

/** @type {Record<Api.TakenOff["code"], (gone: Api.TakenOff) => string>} */
const TAKEN_OFF = {
  cancelled: () => "cancelled",
  on_hold: () => "on hold",
  blocked: () => "cannot run for now",
  to_machine: ({ machine }) => `now on ${machine}`,
  done_elsewhere: ({ machine }) => `done on ${machine}`,
  later: ({ start = "" }) => `now ${dayAndTime(start)}`,
};

/** @param {Api.MarkedLine} line a time that has only drifted is marked, but does not stand out */
const isEdited = ({ marks }) => marks.some(({ code }) => code !== "other_time");

/** @type {(lines: Api.MarkedLine[], details: string[]) => Column[]} */
function columnsFor(lines, details) {
  /** @type {[...Column, isWanted: unknown][]} */
  const all = [
    ["Order", ({ job }) => job, true],
    [
      "Operation",
      (line) => [line.operation, line.details.description, line.is_rest && "(the rest)"].filter(Boolean).join(" "),
      true,
    ],
    ...details.map((name) => /** @type {[...Column, unknown]} */ ([name, (line) => detailOf(line, name), true])),
    ["Quantity", ({ quantity }) => (quantity === undefined ? "" : figure(quantity)), true],
    ["Start", ({ start }) => dayAndTime(start), true],
    ["End", ({ end }) => dayAndTime(end), true],
    ["Load", ({ load }) => load ?? "", lines.some(({ load }) => load)],
    ["Who", peopleOn, lines.some(({ who }) => who)],
    ["Change", ({ marks }) => marks.map((mark) => MARKS[mark.code](mark)).join("; "), true],
  ];
  return all.filter(([, , isWanted]) => isWanted).map(([heading, cellOf]) => [heading, cellOf]);
}

/** @param {Api.MachineList} list */
function againstThePaper({ holds, change, lines, taken_off }) {
  if (!holds) return "none handed out before";
  const changes = count(taken_off.length + lines.filter(isEdited).length, "change");
  const what = change === "changed" ? changes : change === "retimed" ? "only other times" : "no change";
  return `${what} since the list of ${dayAndTime(holds.at)}, version ${holds.version}`;
}

/**
 * The head of a table is printed on each page, and so it repeats the machine's name.
 * @type {(list: Api.MachineList, details: string[], edition: string) => unknown}
 */
function lineTable({ machine, lines }, details, edition) {
  const columns = columnsFor(lines, details);
  const headings = columns.map(([heading]) => heading);
  const row = (/** @type {Api.MarkedLine} */ line) =>
    tableRow(headings, { cells: columns.map(([, cellOf]) => cellOf(line)), look: isEdited(line) ? "edited" : "" });
  return html`
    <table class="cards">
      <thead>
        <tr class="page-head"><td colspan=${columns.length}>${machine} · ${edition}</td></tr>
        <tr>${headings.map(headingCell)}</tr>
      </thead>
      <tbody>${lines.map(row)}</tbody>
    </table>`;
}

/** @type {(list: Api.MachineList, details: string[], edition: string) => unknown} */
export function sheet(list, details, edition) {
  const takenOff = list.taken_off.map((gone) => `${stepName(gone)} (${TAKEN_OFF[gone.code](gone)})`);
  return html`
    <section class="sheet">
      <h3>${list.machine}<small><span class="edition">${edition} · </span>${againstThePaper(list)}</small></h3>
      ${takenOff.length ? html`<p class="taken-off">Taken off: ${takenOff.join("; ")}</p>` : nothing}
      ${list.lines.length ? lineTable(list, details, edition) : html`<p class="hint">No work in these days.</p>`}
    </section>`;
}

// @ts-check
// Warnings, notes and refusals. The service sends codes with their values, and the page words them.

import { isUnanswered, Problem } from "../service/http.js";
import { NOTES } from "./notes.js";
import { count, fieldInWords, figure, someOf, whoWas } from "./phrases.js";
import { WARNINGS } from "./warnings.js";

const MOST_CASES = 3;
/** @type {Wordings} */
export const MESSAGES = { ...NOTES, ...WARNINGS };

/** @type {Record<string, string>} */
const THINGS = { job: "order", calendar: "shift", resource: "", machine: "" };

/** @type {Record<string, string>} by the option of an import */
const WHERE_TO_SETTLE = {
  decimal: "Choose Decimal under Reading options",
  date_order: "Choose Date order under Reading options",
  encoding: "Save it as CSV in UTF-8, or name its Encoding under Reading options",
  sheet: "Name the Sheet under Reading options",
  run_time: "Choose which under Reading options",
  column: "Say which column is which",
  keep: "Keep it as text, under Which column is which",
  empty_time: "Give a time in the file, or say above what that means",
};

/** @type {(words: string) => Wordings[string]} */
const bound = (words) => (it) => `The ${fieldInWords(it.field)} must be ${words} ${figure(it.limit)}.`;

/** @type {Wordings} by the code of one of a problem's errors */
const CAUSES = {
  doubt: (it) => `${it.doubt}. ${WHERE_TO_SETTLE[it.option] ?? "Answer the question above"}.`,
  greater_than: bound("more than"),
  greater_than_equal: bound("at least"),
  less_than: bound("less than"),
  less_than_equal: bound("at most"),
  job_exists: (it) => `There is already an order ${it.job}.`,
  no_job: (it) => `There is no order ${it.job} any more.`,
  no_product: (it) => `There is no product ${it.product}.`,
  job_cancelled: (it) => `${it.job} has been cancelled.`,
  job_finished: (it) => `${it.job} has finished.`,
  has_begun: () => "It has already begun.",
  split_out_of_range: (it) => `Split off more than none, and fewer than all its ${count(it.pieces, "piece")}.`,
  too_few_left: (it) => `${it.operation} has only ${count(it.pieces, "piece")} left to make.`,
  too_much_scrap: (it) => `${it.job} has only ${count(it.pieces, "piece")}.`,
  no_quantity: (it) => `${it.job} has no quantity, so it can have no scrap.`,
  name_taken: (it) => `The name ${it.name} is taken, or was until it was removed. Choose another.`,
  machine_at_work: (it) => `${it.machine} cannot be removed until ${it.job} is finished there.`,
  last_machine: (it) => `${it.machine} cannot be removed: a step of ${it.job} can run nowhere else.`,
  still_needed: (it) => `${it.name} cannot be removed: ${thing(it.by_kind, it.by)} still needs it.`,
};

/** @type {(kind: string, name: string) => string} */
const thing = (kind, name) => `${THINGS[kind] ?? kind} ${name}`.trim();

/** @type {Wordings[string]} */
function staleness({ by, kind, name, field, not_saved, made_late }) {
  if (not_saved) return `This no longer saves ${someOf(not_saved)}. Ask for remedies again.`;
  if (made_late) return `This would now make ${someOf(made_late)} late. Ask for remedies again.`;
  if (field) return `${whoWas(by)} changed the ${fieldInWords(field)} of ${thing(kind, name)} after you opened this.`;
  return "The plan has changed since this was worked out. Ask again.";
}

/** @type {Wordings} by the end of a problem's `type` */
const PROBLEMS = {
  stale: staleness,
  "list-too-short": ({ ending, unfinished, what }) =>
    ending
      ? `This list would end ${figure(ending)} of the ${figure(unfinished)} ${what}, so it may have been cut off.`
      : "This list is empty, so it may have been cut off.",
  "event-id-reused": () => "What you sent before did arrive, though no answer came. Undo takes it back.",
  "already-retracted": () => "That has been taken back already.",
  "too-old-to-retract": () => "That lies too far back to be taken back.",
  "already-committed": () => "Somebody chose a schedule a moment before you.",
  "commit-retracted": () => "This choice was committed, and that was undone. Solve again to choose anew.",
  "run-superseded": () => "Something changed while you were choosing, so these alternatives are out of date.",
  overtaken: () => "The floor has moved on, so these alternatives are out of date.",
  "run-ended": () => "The search has already ended.",
  "no-date": () => "This has no safe date to promise: the order is blocked, or the search was stopped.",
  expired: () => "These alternatives have expired. Solve again.",
  unauthorized: () => "That key is unknown or revoked.",
};

/**
 * Returns a sentence for each case. An earlier release stored messages with no code of their own.
 * @param {Api.Message[]} messages
 */
export function sentencesOf(messages) {
  return messages.flatMap(({ code, text, values, more = [] }) => {
    if (!Object.hasOwn(MESSAGES, code)) return [text];
    const cases = [values, ...more];
    const untold = cases.length > MOST_CASES ? [`And ${figure(cases.length - MOST_CASES)} more like these.`] : [];
    return [...cases.slice(0, MOST_CASES).map(MESSAGES[code]), ...untold];
  });
}

/**
 * Returns a sentence for each cause. One that has no code is shown as the service has put it.
 * @param {unknown} error
 * @returns {string[]}
 */
export function reasonsFor(error) {
  if (!(error instanceof Problem)) return [error instanceof Error ? error.message : String(error)];
  const { detail, errors = [], values = {} } = error.body;
  if (error.kind && Object.hasOwn(PROBLEMS, error.kind)) return [PROBLEMS[error.kind](values)];
  if (errors.length) return errors.map((cause) => CAUSES[cause.code ?? ""]?.(cause.values ?? {}) ?? cause.detail);
  return [detail ?? (isUnanswered(error) ? "The service does not answer." : `The service answered ${error.status}.`)];
}

/** @param {unknown} error */
export const reasonFor = (error) => reasonsFor(error).join(" ");

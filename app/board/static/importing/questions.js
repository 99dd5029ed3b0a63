// @ts-check
// What a file leaves open: the plant's own words, units, and the time that a due date means.

import { html, nothing } from "../lit.js";
import { endOfTheLastShift } from "../plant/hours.js";
import { labelled, select } from "../ui/controls.js";

const LEAVE_IT = ["", "nothing; leave it out"];
const UNANSWERED = ["", "choose…"];
const NO_STATE = ["nothing", "nothing; leave it out"];
const STEP_STATES = [
  UNANSWERED,
  NO_STATE,
  ["open", "not started"],
  ["running", "running"],
  ["done", "done"],
  ["hold", "on hold"],
  ["deleted", "deleted"],
];
const ORDER_STATES = [UNANSWERED, NO_STATE, ["open", "to be planned"], ["hold", "on hold"], ["closed", "closed"]];
const WEIGHTS = [LEAVE_IT, ["0.5", "low"], ["1", "normal"], ["3", "high"], ["10", "urgent"]];
/** @type {Record<string, string[][]>} */
const MEANINGS = { status: STEP_STATES, order_status: ORDER_STATES, hold: ORDER_STATES, priority: WEIGHTS };
const UNITS = [
  ["", "the shop's unit"],
  ["second", "seconds"],
  ["minute", "minutes"],
  ["hour", "hours"],
  ["day", "working days"],
];
/** @type {Record<string, [label: string, answers: string[][]]>} by option */
const OF_THE_FILE = {
  repeats: [
    "Different work under one step's number means that",
    [UNANSWERED, ["steps", "both are done"], ["alternatives", "either will do"]],
  ],
  empty_time: [
    "An empty run time means",
    [
      ["", "a fault in the file"],
      ["zero", "no time at all"],
    ],
  ],
};

/** @typedef {{option: string, prefix: string, label: string, options: string[][], answer: string}} Question */

/** A question stays once it is answered, so that the answer can be changed. */
export class Questions {
  leavesOutFaulty = false;
  /** @type {{value: string, isTyped: boolean, isSettled: boolean} | undefined} if a due date has no time */
  dueTime;

  /** @type {Question[]} an answer follows its `prefix` in the option, as in `status:CNF=done` */
  #asked = [];

  options() {
    /** @type {Record<string, string[]>} */
    const answers = {};
    for (const { option, prefix, answer } of this.#asked) {
      if (answer) answers[option] = [...(answers[option] ?? []), prefix + answer];
    }
    return { ...answers, due_time: this.dueTime?.value, leave_out_faulty: this.leavesOutFaulty, centres: true };
  }

  /** @param {Partial<Api.Problem>} refusal */
  askAfter({ questions = [], columns = {} }) {
    for (const { option, column, word } of questions) {
      if (option === "word") this.#askAboutWord(columns, column, String(word));
      else if (option === "unit") this.#askAboutUnit(columns, column, [UNANSWERED, ...UNITS.slice(1)]);
      else this.#add(option, "", ...OF_THE_FILE[option]);
    }
  }

  /**
   * Returns whether it has proposed an answer, with which the file must be read again.
   * @type {(preview: FilePreview, calendars: Record<string, Api.CalendarView>) => boolean}
   */
  ask({ understood, columns }, calendars) {
    for (const [column, words] of Object.entries(understood.unknown_words)) {
      for (const word of words) this.#askAboutWord(columns, column, word);
    }
    for (const column of understood.without_unit) this.#askAboutUnit(columns, column, UNITS);
    if (this.dueTime || !understood.has_due_dates_alone) return false;
    const weekly = Object.values(calendars).flatMap((calendar) => calendar.weekly ?? []);
    const isSettled = understood.due_time !== null;
    this.dueTime = { value: understood.due_time ?? endOfTheLastShift(weekly), isTyped: false, isSettled };
    return !isSettled;
  }

  /** @type {(columns: Api.Preview["columns"], column: string, word: string) => void} */
  #askAboutWord(columns, column, word) {
    this.#add("word", `${column}:${word}=`, `${headingOf(columns, column)} “${word}” means`, MEANINGS[column]);
  }

  /** @type {(columns: Api.Preview["columns"], column: string, options: string[][]) => void} */
  #askAboutUnit(columns, column, options) {
    this.#add("unit", `${column}:`, `${headingOf(columns, column)} is in`, options);
  }

  /** @type {(option: string, prefix: string, label: string, options: string[][]) => void} */
  #add(option, prefix, label, options) {
    const isAsked = this.#asked.some((one) => one.option === option && one.prefix === prefix);
    if (!isAsked) this.#asked.push({ option, prefix, label, options, answer: "" });
  }

  /** @type {(isSettled: boolean, onChange: () => void) => unknown} what the shop was told before is not asked again */
  dueTimeView(isSettled, onChange) {
    const { dueTime } = this;
    if (dueTime?.isSettled !== isSettled) return nothing;
    return labelled(DUE_TIME, dueTime.value, (value) => {
      Object.assign(dueTime, { value, isTyped: true });
      onChange();
    });
  }

  /** @param {() => void} onChange */
  view(onChange) {
    const one = (/** @type {Question} */ question) => {
      const answer = (/** @type {string} */ chosen) => {
        question.answer = chosen;
        onChange();
      };
      return html`<label>${question.label}${select(question.options, question.answer, answer)}</label>`;
    };
    const isEmpty = !this.#asked.length && this.dueTime?.isSettled !== false;
    return html`<div id="questions" class="questions" ?hidden=${isEmpty}>${this.#asked.map(one)}${this.dueTimeView(false, onChange)}</div>`;
  }
}

/** @type {Field} */
export const DUE_TIME = { name: "due_time", label: "A due date alone means", type: "time", optional: true };

/** @type {(columns: Api.Preview["columns"], column: string) => string} */
const headingOf = (columns, column) => Object.keys(columns).find((heading) => columns[heading] === column) ?? column;

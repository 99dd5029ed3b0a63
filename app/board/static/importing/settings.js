// @ts-check
// The fields of an import that every file has.

import { PROGRESS } from "../words/phrases.js";

export const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** @type {(name: string, label: string, options: Record<string, string>) => Field} */
const choice = (name, label, options) => ({ name, label, type: "select", options: Object.entries(options) });

/** @type {(name: string, label: string) => Field} */
const text = (name, label) => ({ name, label, type: "text", optional: true });

const ZONES = [
  ["", `as in the file, or ${OWN_ZONE}`],
  ["UTC"],
  ...Intl.supportedValuesOf("timeZone").map((zone) => [zone]),
];

/** @type {Field[]} each is named as the option that it sets */
export const OF_A_NEW_SHOP = [
  text("id", "Shop's name, if not the file's"),
  { name: "start", label: "Plan from, if not now", type: "datetime-local", optional: true },
  { name: "timezone", label: "Time zone", type: "select", options: ZONES },
  choice("time_unit", "Durations are in", {
    "": "as in the file, or minutes",
    minute: "minutes",
    hour: "hours",
    second: "seconds",
  }),
  choice("clock", "The shop's clock follows", {
    "": "as in the file, or real time",
    wall: "real time",
    event: "the times of events",
  }),
  choice("progress", "How progress is known", { "": "as in the file, or assumed", ...PROGRESS }),
];

/** @type {Field[]} */
export const OF_THE_READING = [
  choice("run_time", "A run time beside a quantity", {
    "": "as last time, or ask",
    lot: "is for the whole lot",
    piece: "is for one piece",
  }),
  choice("decimal", "Decimal", {
    "": "tell from the file",
    point: "point: 1,500 is fifteen hundred",
    comma: "comma: 1,500 is one and a half",
  }),
  choice("date_order", "Date order", { "": "tell from the file", dmy: "day first", mdy: "month first" }),
  text("encoding", "Encoding, such as cp1250"),
  text("sheet", "Sheet"),
];

/** @type {(fields: Field[], answers: Answers) => Answers} */
export const optionsFrom = (fields, answers) => Object.fromEntries(fields.map(({ name }) => [name, answers[name]]));

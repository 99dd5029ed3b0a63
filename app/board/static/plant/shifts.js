// @ts-check
// When the plant works: its shifts, and its holidays.

import { html } from "../lit.js";
import { button } from "../ui/controls.js";
import { ACTIONS } from "../ui/table.js";
import { dayAndTime, dayOf, daysAfter } from "../words/time.js";
import { input, nameInput, removal, section, tick } from "./controls.js";
import { addShift } from "./editing.js";
import { DAYS } from "./hours.js";
import { add, storedName } from "./model.js";

const LAST_DAY = "9999-12-30";

/** @param {PlantForm} form */
export function shiftSection(form) {
  const { shifts } = form.plant;
  const rows = Object.entries(shifts).flatMap(([key, shift], place) => {
    const label = `Shift ${place + 1}`;
    const name = nameInput(`${label}: name`, shift);
    const remove = removal(form, label, () => delete shifts[key]);
    if (!shift.weekly) return [[name, "Always open", "", "", remove]];
    return shift.weekly.map((hours, part) => {
      const cells = hoursCells(part ? `${label}, part ${part + 1}` : label, hours);
      return part ? ["", ...cells, ""] : [name, ...cells, remove];
    });
  });
  const add = button("Add a shift", () => {
    addShift(form.plant);
    form.changed(`Shift ${Object.keys(shifts).length}: name`);
  });
  return section(
    { title: "Shifts", hint: "A shift may run past midnight.", add },
    ["Shift", "Days", "From", "Until", ACTIONS],
    rows,
  );
}

/** @type {(label: string, hours: Api.ShiftView) => unknown[]} */
function hoursCells(label, hours) {
  const days = DAYS.map((day) => {
    const text = day[0].toUpperCase() + day.slice(1);
    return tick(text, `${label}: ${text}`, hours.days.includes(day), (isOn) => {
      hours.days = DAYS.filter((other) => (other === day ? isOn : hours.days.includes(other)));
    });
  });
  const time = (/** @type {"from" | "to"} */ field) =>
    input(`${label}: ${field}`, hours[field], (typed) => (hours[field] = typed), {
      type: "time",
      step: "any",
      required: true,
    });
  return [html`<div class="ticks">${days}</div>`, time("from"), time("to")];
}

/** @param {PlantForm} form */
export function holidaySection(form) {
  const { shifts, holidays } = form.plant;
  const rows = Object.entries(holidays).map(([key, holiday], place) => {
    const label = `Holiday ${place + 1}`;
    const days = storedName(key) ? daysInWords(holiday) : dayCells(label, holiday);
    return [...days, removal(form, label, () => delete holidays[key])];
  });
  const addOne = () => {
    add(holidays, { start: "", end: "", spares: [] });
    form.changed(`Holiday ${Object.keys(holidays).length}: first day`);
  };
  const hasShifts = Object.keys(shifts).length > 0;
  const hint = hasShifts ? "No shift works then." : "Add a shift first.";
  const about = { title: "Holidays", hint, add: button("Add a holiday", addOne, { isOff: !hasShifts }) };
  return section(about, ["First day", "Last day, if more than one", ACTIONS], rows);
}

/** @type {(holiday: Holiday) => [first: string, last: string]} the last is empty for a single day */
function daysOf({ start, end }) {
  const first = start.slice(0, 10);
  const last = first && daysAfter(end.slice(0, 10), -1);
  return [first, last > first ? last : ""];
}

/** @param {Holiday} holiday */
function daysInWords(holiday) {
  const stamps = [holiday.start, holiday.end];
  if (!stamps.every((stamp) => stamp.includes("T00:00"))) return stamps.map(dayAndTime);
  return daysOf(holiday).map((day) => day && `${dayOf(day)} ${day.slice(0, 4)}`);
}

/** @param {Holiday} holiday */
export const holidayText = (holiday) => daysInWords(holiday).filter(Boolean).join(" to ");

/** @type {(label: string, holiday: Holiday) => unknown[]} */
function dayCells(label, holiday) {
  const [first, last] = daysOf(holiday);
  /** @type {(from: string, to: string) => void} */
  const set = (from, to) => {
    holiday.start = from && `${from}T00:00`;
    holiday.end = from && `${daysAfter([from, to].sort()[1], 1)}T00:00`;
  };
  return [
    input(`${label}: first day`, first, (typed) => set(typed, last), { type: "date", max: LAST_DAY }),
    input(`${label}: last day`, last, (typed) => set(first, typed), { type: "date", min: first, max: LAST_DAY }),
  ];
}

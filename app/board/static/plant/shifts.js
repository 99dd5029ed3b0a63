// @ts-check
// When the plant works: its shifts, and its holidays.

import { dayAfter } from "../changes/fields.js";
import { element } from "../dom.js";
import { DAY } from "../format.js";
import { dayAndTime } from "../shared/phrases.js";
import { action, input, nameInput, removal, section, tick } from "./controls.js";
import { DAYS } from "./hours.js";
import { addShift, holidaysOf, keyOfHoliday } from "./model.js";

/** @typedef {import("./controls.js").Form} Form */

/** @param {Form} form */
export function shiftSection(form) {
  const { shifts } = form.plant;
  const rows = shifts.flatMap((shift, place) => {
    const label = `Shift ${place + 1}`;
    const name = nameInput(`${label}: name`, shift, Boolean(shift.isNew));
    const remove = shift.isNew && shifts.length > 1 ? removal(form, shifts, shift, label) : "";
    if (!shift.weekly) return [[name, "Always open", "", "", remove]];
    return shift.weekly.map((hours, part) => {
      const cells = hoursCells(part ? `${label}, part ${part + 1}` : label, hours);
      return part ? ["", ...cells, ""] : [name, ...cells, remove];
    });
  });
  const add = action("Add a shift", () => {
    addShift(form.plant);
    form.redraw(`Shift ${shifts.length}: name`);
  });
  const about = { title: "Shifts", hint: "A shift may run past midnight.", add };
  return section(about, ["Shift", "Days", "From", "Until", ""], rows);
}

/**
 * @param {string} label
 * @param {Weekly} hours
 */
function hoursCells(label, hours) {
  const days = DAYS.map((day) => {
    const text = day[0].toUpperCase() + day.slice(1);
    return tick(text, `${label}: ${text}`, hours.days.includes(day), (isOn) => {
      hours.days = DAYS.filter((other) => (other === day ? isOn : hours.days.includes(other)));
    });
  });
  const time = (/** @type {"from" | "to"} */ field) =>
    input(`${label}: ${field}`, { type: "time", value: hours[field], required: true }, ({ value }) => {
      hours[field] = value || hours[field];
    });
  return [element("div", { className: "ticks" }, ...days), time("from"), time("to")];
}

/** @param {Form} form */
export function holidaySection(form) {
  const { shifts } = form.plant;
  const holidays = holidaysOf(form.plant);
  const rows = holidays.map((holiday, place) => {
    const label = `Holiday ${place + 1}`;
    const remove = () => {
      for (const shift of shifts)
        shift.closed = shift.closed.filter((one) => keyOfHoliday(one) !== keyOfHoliday(holiday));
      form.redraw();
    };
    const isStored = holiday.start.length > "2027-01-01T00:00".length;
    const days = isStored ? storedCells(holiday) : dayCells(label, holiday);
    return [...days, action("Remove", remove, `Remove ${label}`)];
  });
  const add = action("Add a holiday", () => {
    const holiday = { start: "", end: "" };
    for (const shift of shifts) shift.closed.push(holiday);
    form.redraw(`Holiday ${holidaysOf(form.plant).length}: first day`);
  });
  add.disabled = !shifts.length;
  const hint = shifts.length ? "No shift works then." : "Add a shift first.";
  return section({ title: "Holidays", hint, add }, ["First day", "Last day, if more than one", ""], rows);
}

/** @param {Holiday} holiday as the shop has it, with an offset */
function storedCells({ start, end }) {
  if (![start, end].every((stamp) => stamp.includes("T00:00"))) return [dayAndTime(start), dayAndTime(end)];
  const last = new Date(Date.parse(end.slice(0, 10)) - DAY).toISOString().slice(0, 10);
  const first = start.slice(0, 10);
  return [first, last > first ? last : ""].map((day) => day && `${dayAndTime(day)}${day.slice(0, 4)}`);
}

/**
 * @param {string} label
 * @param {Holiday} holiday
 */
function dayCells(label, holiday) {
  const firstDay = holiday.start.slice(0, 10);
  const lastDay = firstDay && new Date(Date.parse(holiday.end.slice(0, 10)) - DAY).toISOString().slice(0, 10);
  const update = () => {
    last.min = first.value;
    holiday.start = first.value && `${first.value}T00:00`;
    holiday.end = first.value && `${dayAfter(last.value || first.value)}T00:00`;
  };
  const first = input(`${label}: first day`, { type: "date", value: firstDay, max: "9999-12-30" }, update);
  const last = input(
    `${label}: last day`,
    { type: "date", value: lastDay > firstDay ? lastDay : "", max: first.max },
    update,
  );
  return [first, last];
}

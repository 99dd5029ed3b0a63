// @ts-check
// The service's notes on files and on searches for remedies, by their codes.

import { someOf } from "./phrases.js";
import { ordersIn } from "./warnings.js";

/** @type {(values: Values, name: string) => string} */
const all = (values, name) => someOf(values[name].map(String), values[`${name}_count`]);

/** @type {Wordings} */
export const NOTES = {
  columns_not_read: (it) => `Not read: ${it.headings.join(", ")}.`,
  sheet_columns_not_read: (it) => `Not read in the sheet ${it.sheet}: ${it.headings.join(", ")}.`,
  sheets_not_read: (it) => `Sheets that are not read: ${it.sheets.join(", ")}.`,
  sheet_lacks_headings: (it) => `The sheet ${it.sheet} is not read, as it lacks ${it.headings.join(", ")}.`,
  rows_not_read: (it) => `Rows that are taken for totals or titles, and not read: ${all(it, "rows")}.`,
  headings_compete: (it) => `Not read, as they could mean the same: ${it.headings.join(", ")}.`,
  column_not_used: (it) => `${it.heading} is not used, because of ${it.reason}.`,
  quantities_not_used: (it) => `The quantities are not used, because of ${it.reason}.`,
  starts_too_rough: (it) => `The dates under ${it.heading} are too rough for a schedule, and are not used.`,
  starts_ignored: () => "The start times are not used: Reshop plans new orders itself.",
  unknown_values: (it) => `Not understood under ${it.heading}, and so left out: ${all(it, "values")}.`,
  unknown_words: (it) => `Not understood under ${it.heading}, and so left out: ${all(it, "values")}.`,
  changeover_never_applied: (it) =>
    `Left out, as it never applied: the changeover of ${it.machine} from ${it.source} to ${it.target}.`,
  closed_orders: (it) => `Left out as closed: ${ordersIn(it)}.`,
  faulty_orders: (it) => `Left out for faulty rows: ${ordersIn(it)}.`,

  profile: (it) => `The file is read as an export of ${it.erp}.`,
  joined: (it) => `The orders of ${it.orders} are joined with the steps of ${it.steps}.`,
  encoding_guessed: (it) =>
    `The file was read as ${it.encoding}. If names look wrong, set Encoding under Reading options.`,
  unit_assumed: (it) => `Read in the shop's unit of time: ${it.headings.join(", ")}.`,
  due_time_assumed: () => "A due date alone means the end of that day.",
  lot_time_assumed: (it) => `${it.heading} is read as the time for the whole lot.`,
  time_for_the_lot: (it) => `${it.heading} is read as the time for the whole lot.`,
  time_for_a_piece: (it) => `${it.heading} is read as the time for one piece.`,
  lot_time_includes_pieces: (it) =>
    `${it.heading} is read as the time for the whole lot, which includes the quantity times ${it.rate}.`,
  pieces_added: (it) => `Where ${it.heading} is less than the quantity times ${it.rate}, the two are added.`,
  lot_time_not_used: (it) => `Where ${it.heading} is not the setup plus the quantity times ${it.rate}, it is not used.`,
  whole_time_without_quantity: (it) => `On a row with no quantity, ${it.heading} is read as the whole time.`,
  order_from_above: (it) => `A row with nothing under ${it.heading} is taken to belong to the order above it.`,
  suffixes: (it) => `Each ${it.heading} other than 0 is planned as an order of its own, which no other waits for.`,
  steps_numbered: () => "No column names the operation, so an order's rows are its steps 1, 2, 3, in that order.",
  step_names_repeated: (it) => `A name that comes again in a routing is another step: ${all(it, "operations")}.`,
  status_of_the_order: (it) => `${it.heading} is the same for all steps of an order, so it is read as the order's.`,
  last_due_date: (it) => `The last step's due date is taken as the order's, in ${ordersIn(it)}.`,
  quantity_differs: (it) => `Each step is timed for its own quantity, in ${ordersIn(it)}.`,
  ungrouped: (it) => `Rows that do not match their group stay single machines, in ${ordersIn(it)}.`,
  days_outside_for_own_machine: (it) => `Rows give days outside for ${all(it, "machines")}, which is no subcontractor.`,
  calendars_look_alike: (it) => `The shifts ${all(it, "calendars")} look alike, but are taken as different.`,
  work_pushed: (it) => `Work could not stay where the file has it, and was pushed, in ${ordersIn(it)}.`,

  negative_stock: (it) => `A stock below zero is read as none: ${all(it, "materials")}.`,
  materials_not_in_stock: (it) => `Not in the list of the stock, and so taken to have none: ${all(it, "materials")}.`,
  purchase_time_assumed: (it) => `A date alone under ${it.heading} means the end of that day.`,
  purchases_without_date: (it) => `With no date, and so not counted on: ${all(it, "purchases")}.`,
  may_make_a_material: (it) =>
    `Other orders use the part of ${ordersIn(it)}, but do not count on those pieces. If they should, import the orders ` +
    "with that column read as Material that it makes.",
  uses_not_planned: (it) => `Not read: materials for steps that are not planned, of ${ordersIn(it)}.`,
  uses_without_stock: (it) => `Not read, as the shop has no list of its stock: ${all(it, "sheets")}.`,
  nothing_late: () => "No order is late.",
  on_time: (it) => `On time: ${ordersIn(it)}.`,
  without_due_date: (it) => `Without a due date, and so not late: ${ordersIn(it)}.`,
  finished: (it) => `Finished: ${ordersIn(it)}.`,
  on_hold: (it) => `On hold: ${ordersIn(it)}.`,
  cut_short: () => "The search ran out of time, or had to make way for another. There may be more remedies.",
};

// @ts-check
// The service's warnings about events, runs and commits, by their codes.

import { count, figure, someOf, stepName } from "./phrases.js";
import { dayAndTime } from "./time.js";

/** @type {(values: Values) => string} */
export const ordersIn = ({ jobs, jobs_count }) => someOf(jobs, jobs_count);

/** @type {(values: Values) => string} */
const materialsIn = ({ materials, materials_count }) => someOf(materials, materials_count);

/** @type {(values: Values) => string} */
const step = (values) => stepName(/** @type {Api.Step} */ (values));

/** @type {(values: Values) => string} */
const other = ({ other_job, other_operation }) => stepName({ job: other_job, operation: other_operation });

/** @type {Wordings} */
export const WARNINGS = {
  made_late: (it) => `This makes ${ordersIn(it)} late.`,
  reopened: (it) => `This reopens finished work of ${ordersIn(it)}.`,
  clock_leaps: (it) => `This moves the shop's clock by ${count(it.days, "day")}, to ${it.to.slice(0, 10)}.`,
  waits_broken: (it) => `A longest wait is not kept, in ${ordersIn(it)}.`,
  pauses_for_pieces: (it) => `${step(it)} pauses, as it has caught up with the step before it.`,
  pauses_for_resources: (it) => `${step(it)} pauses for want of ${it.resources.join(" or ")}.`,

  all_had_begun: (it) => `All the work of ${it.job} had begun.`,
  parts_not_cancelled: (it) => `What was split off is not cancelled with it: ${ordersIn(it)}.`,
  awaited_cancelled: (it) => `No longer waiting for what is cancelled: ${ordersIn(it)}.`,
  no_longer_waits: (it) => `${it.job} has begun, so it no longer waits for ${someOf(it.awaited)}.`,
  begun_steps_skipped: (it) => `Steps that have begun stay as they are, in ${ordersIn(it)}.`,
  assumed_work_changed: (it) => `This changes work that was assumed to have begun, in ${ordersIn(it)}.`,
  split_without_rate: (it) => `With no time per piece, each part takes the whole time at ${someOf(it.operations)}.`,
  new_tools: (it) => `New tools, taken to be one of a kind: ${someOf(it.tools, it.tools_count)}.`,
  idle_need_of_jobs: (it) => `${it.resource} is needed only to set up, but there is no setup in ${ordersIn(it)}.`,
  idle_need_of_machines: (it) =>
    `${it.resource} is needed only to set up, but there is no setup on ${someOf(it.machines)}.`,

  list_outdated: (it) => `The list of ${dayAndTime(it.newer)} is newer. Only this one's statuses and new orders count.`,
  list_outranked: (it) => `What was decided after this list was drawn up stands, for ${ordersIn(it)}.`,
  newer_than_list: (it) => `Not in the list, but newer than it and so kept: ${ordersIn(it)}.`,
  listed_but_assumed_finished: (it) =>
    `Assumed finished, but still listed: ${ordersIn(it)}. The last step is planned again.`,
  pieces_after_the_end: (it) => `${it.job} has finished, so its new quantity of ${figure(it.quantity)} is not planned.`,
  list_lags: (it) => `Reports are ahead of the list, and stand, in ${ordersIn(it)}.`,
  taken_as_paused: (it) => `${step(it)} is taken as paused, as it has no machine to itself.`,
  too_few_for_parts: (it) =>
    `The list has no more pieces of ${it.job} than the ${figure(it.pieces)} that were split off. Change or cancel a part.`,

  report_replaced: (it) => `${step(it)} was reported ${it.report} before. This report replaces that one.`,
  finish_stands: (it) => `${step(it)} was reported finished, and that stands.`,
  finished_before_started: (it) => `${step(it)} is reported finished before it started.`,
  on_two_machines: (it) =>
    `${step(it)} is reported on ${it.machines.join(" and on ")}, and taken to be on ${it.machine}.`,
  earlier_step_not_ended: (it) => `${step(it)} is out of order: ${other(it)} had not ended.`,
  later_step_started: (it) => `${step(it)} is out of order: ${other(it)} had already started.`,
  overlaps: (it) => `${step(it)} overlaps ${other(it)} on ${it.machine}.`,
  taken_as_finished: (it) =>
    `${step(it)} is taken to be finished, as other work starts on ${it.machine}. If it was only taken off, pause it.`,
  started_while_closed: (it) => `${step(it)} started while ${it.machine} was closed or down.`,
  still_paused: (it) => `${step(it)} stays paused until it is resumed.`,
  not_paused: (it) => `${step(it)} was not paused.`,
  cancelled_but_begun: (it) => `${it.job} was cancelled, but ${it.operation} had begun, and stays.`,
  more_than_ordered: (it) => `${step(it)} has made more than the ${count(it.quantity, "piece")} ordered.`,
  falls_short: (it) => `${it.job} will fall short: ${figure(it.lost)} of its ${count(it.quantity, "piece")} lost.`,
  lacks_skill: (it) => `${it.resource} is named for ${step(it)}, but lacks the skill ${it.skills.join(" and ")}.`,
  left_out_of_load: (it) => `The load in ${it.machine} goes without ${ordersIn(it)}.`,
  overfull_load: (it) => `This load has a size of ${figure(it.size)}, but ${it.machine} holds ${figure(it.capacity)}.`,

  taken_as_started: (it) =>
    `What the plan has running is taken to have started, and awaits its finish: ${ordersIn(it)}.`,
  not_down: (it) => `${it.machine} was not down.`,
  up_again: (it) => `${it.machine} was reported up again ${dayAndTime(it.at)}.`,
  new_calendar: (it) => `The shift ${it.calendar} is new, and no machine works it yet.`,
  unmet_need: (it) => `With these shifts, ${it.reason}.`,
  fixed_machines: (it) => `Work from before an upgrade keeps its machines until it is listed again: ${ordersIn(it)}.`,
  no_rate_for_machine: (it) => `${it.machine} has no time per piece for ${ordersIn(it)}, and is not used there.`,

  stock_overdrawn: (it) => `More was taken than there was of ${materialsIn(it)}. Count it, or enter the receipt.`,
  count_outdated: (it) => `${it.material} was counted later, ${dayAndTime(it.at)}, and that stands.`,
  nothing_on_order: (it) => `Nothing was left on order of ${it.purchase}.`,
  more_than_purchased: (it) =>
    `${figure(it.quantity)} of ${it.purchase} came, but only ${figure(it.open)} were on order.`,
  receipt_before_count: (it) => `${it.purchase} came before the count of ${dayAndTime(it.at)}, which holds it already.`,
  receipt_before_list: (it) => `A later list has said what is left of ${it.purchase}, and that stands.`,
  material_list_outdated: (it) => `The list of ${dayAndTime(it.newer)} is newer. Only what is new in this one counts.`,
  material_list_outranked: (it) =>
    `What was decided after this list was drawn up stands, for ${someOf(it.purchases, it.purchases_count)}.`,
  lacks_material: (it) => `Blocked, as nothing covers ${materialsIn(it)}: ${ordersIn(it)}.`,
  not_pinned: (it) => `${step(it)} was not pinned.`,
  pin_holds_again: (it) => `The pin of ${step(it)} holds again.`,
  pinned_start_lost: (it) => `${step(it)} cannot keep its pinned start, and is released: ${it.reason}.`,
  pin_released_by_breakdown: (it) => `The pin of ${step(it)} is released, as ${it.machine} is down.`,
  pin_released_by_hold: (it) => `The pin of ${step(it)} is released, as its order is on hold.`,
  pin_released_by_report: (it) => `The pin of ${step(it)} is released, as it is reported elsewhere.`,
  pin_released_by_routing: (it) => `The pin of ${step(it)} is released, as it can no longer run there.`,

  blocked: (it) => `Blocked until a machine is up or open again: ${ordersIn(it)}.`,
  no_time_to_search: () => "The time was up before the search had found anything. Solve again.",
  misplaced: (it) => `${step(it)} can no longer go to ${it.machine}.`,
  stays_on_its_routing: (it) => `${it.job} can no longer go by ${it.routing}.`,
  overtaken_and_late: (it) => `As the floor has moved on, this makes ${ordersIn(it)} late.`,

  clock_goes_back: (it) => `This moves the shop's clock back to ${dayAndTime(it.to)}.`,
  no_longer_fits: (it) => `A later change no longer fits: ${it.reason}.`,
  others_no_longer_fit: (it) =>
    `${count(it.entries_count ?? it.entries.length, "more change does", "more changes do")} not fit.`,
  awaits_a_planner: () => "The search that follows an undo commits nothing by itself.",
};

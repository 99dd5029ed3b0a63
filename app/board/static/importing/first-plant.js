// @ts-check
// A new shop from a file that names only its work centres: the planner describes the plant, and the file is its first list.

import * as api from "../api.js";
import { $, ask } from "../dom.js";
import { HOUR, MINUTE } from "../format.js";
import { editPlant } from "../plant/editor.js";
import { endOfTheLastShift, openInAWeek, weeklyOf } from "../plant/hours.js";
import { plantNamedIn } from "../plant/model.js";
import { equipmentOf } from "../plant/requests.js";
import { sizeOf, workTable } from "./understanding.js";

/** @type {Record<string, number>} */
const UNITS = { second: 1000, minute: MINUTE, hour: HOUR };

/**
 * @typedef {object} FirstList
 * @property {ArrayBuffer} content
 * @property {Record<string, unknown>} reading the options with which it was previewed
 * @property {Preview} preview
 * @property {Record<string, unknown>} defaults for the shop's runs
 * @property {string} dueTime if the planner has typed one
 */

/** @type {{key: string, plant: Plant} | undefined} it outlasts a step back to the file */
let draft;

/** @param {Preview} preview */
export const lacksAPlant = ({ request }) =>
  Boolean(request.machines?.every((machine) => !machine.groups)) &&
  !Object.keys(request.calendars ?? {}).length &&
  Boolean(request.resources?.every((one) => one.stays) ?? true) &&
  !("schedule" in request || "transport" in request || "standing" in request);

/**
 * @param {FirstList} list
 * @param {(shop: string, run: string) => Promise<void>} onPlanned
 */
export function describeFirstPlant(list, onPlanned) {
  const { request, understood } = list.preview;
  const key = JSON.stringify([request.machines, request.resources, request.time_unit]);
  if (draft?.key !== key) draft = { key, plant: plantNamedIn(request, UNITS[request.time_unit ?? "minute"]) };
  const { plant } = draft;
  const dueTime = $("#first-due-time input");
  let isDueTimeTyped = Boolean(list.dueTime);
  dueTime.value = list.dueTime;
  dueTime.oninput = () => {
    isDueTimeTyped = true;
  };
  $("#first-due-time").hidden = !understood.has_due_dates_alone;
  $("#first-size").textContent = `${sizeOf(understood)}.`;
  editPlant($("#first-plant .plant"), plant, () => {
    if (!isDueTimeTyped) dueTime.value = endOfTheLastShift(weeklyOf(plant.shifts) ?? []);
    const centres = understood.centres.map((centre) => inThePlant(centre, plant));
    const crews = plant.crews.map((crew) => workOfCrew(crew, centres, plant)).filter((one) => one.hours_of_work > 0);
    $("#first-work").replaceChildren(workTable([...centres, ...crews]));
  });
  ask("#first-plant", async () => {
    const run = await create(list, plant, dueTime.value);
    draft = undefined;
    await onPlanned(request.id, run);
  });
}

/**
 * @param {CentreWork} work
 * @param {Plant} plant
 */
function inThePlant(work, plant) {
  const machines = plant.centres.find((centre) => centre.name === work.name)?.machines ?? [];
  const minutes = machines.reduce((sum, station) => sum + openInAWeek(weeklyOf(station.shifts)), 0);
  const { outside = false, efficiency = 1 } = machines[0]?.body ?? {};
  return {
    ...work,
    outside,
    hours_of_work: work.hours_of_work / efficiency,
    hours_of_a_step: work.hours_of_a_step / efficiency,
    open_hours_a_week: minutes / 60,
  };
}

/**
 * People are often the true bottleneck. The work of a crew that only sets up is not known here, and left out.
 * @param {Crew} crew
 * @param {CentreWork[]} centres
 * @param {Plant} plant
 * @returns {CentreWork}
 */
function workOfCrew(crew, centres, plant) {
  const work = { name: crew.name, outside: false, isACrew: true, steps: 0, hours_of_work: 0, hours_of_a_step: 0 };
  for (const { name, machines } of crew.during === "setup" ? [] : plant.centres) {
    const amount = machines[0].needs.get(crew)?.[0]?.amount ?? 0;
    const centre = centres.find((one) => one.name === name);
    work.steps += amount ? (centre?.steps ?? 0) : 0;
    work.hours_of_work += amount * (centre?.hours_of_work ?? 0);
  }
  const minutes = [...crew.people].map(([shift, people]) => people * openInAWeek(shift?.weekly ?? null));
  return { ...work, open_hours_a_week: minutes.reduce((sum, one) => sum + one, 0) / 60 };
}

/**
 * A shop whose orders are refused is deleted again, so that the planner can mend the plant and try once more.
 * @param {FirstList} list
 * @param {Plant} plant
 * @param {string} due_time
 * @returns {Promise<string>} the run
 */
async function create({ content, reading, preview, defaults }, plant, due_time) {
  const { id, start, timezone, time_unit, clock } = preview.request;
  const settings = { id, start, timezone, time_unit, clock, defaults };
  const shop = await api.post("shops", { ...settings, ...equipmentOf(plant), schedule: [] });
  const path = `shops/${encodeURIComponent(id)}`;
  try {
    // Orders that came any later than the shop would be taken for a sign of how many more to expect.
    const event = { id: api.newEventId(), at: shop.start, type: "job_sync" };
    return (await api.upload(`${path}/events/import`, content, { ...reading, ...event, due_time })).id;
  } catch (error) {
    await api.remove(path);
    throw error;
  }
}

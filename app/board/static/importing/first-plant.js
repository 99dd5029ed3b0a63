// @ts-check
// A new shop from a file that names only its work centres: the planner describes the plant, and the file is its
// first list. It tells `planned`, with the shop's id.

import { html, nothing } from "../lit.js";
import { plantNamedIn } from "../plant/editing.js";
import { plantForm } from "../plant/form.js";
import { endOfTheLastShift, openInAWeek, weeklyOf } from "../plant/hours.js";
import { machinesIn, shiftsOf } from "../plant/model.js";
import { equipmentOf, requireSense } from "../plant/requests.js";
import { newEventId, request } from "../service/http.js";
import { Saved } from "../service/saved.js";
import { ShopApi } from "../service/shop-api.js";
import { labelled } from "../ui/controls.js";
import { GIVEN } from "../ui/element.js";
import { Modal } from "../ui/modal.js";
import { MINUTE, UNITS } from "../words/time.js";
import { DUE_TIME } from "./questions.js";
import { sizeOf, workTable } from "./understanding.js";

/** @param {FilePreview} preview */
export const lacksAPlant = ({ request }) =>
  Boolean(request.machines?.every((machine) => !machine.groups)) &&
  !Object.keys(request.calendars ?? {}).length &&
  Boolean(request.resources?.every((one) => one.stays) ?? true) &&
  !("schedule" in request || "transport" in request || "standing" in request);

/** @type {(plant: Plant, name: string) => Station[]} */
const machinesOf = (plant, name) =>
  Object.keys(plant.centres)
    .filter((key) => plant.centres[key].name === name)
    .flatMap((key) => machinesIn(plant, key).map(([, machine]) => machine));

/** @type {(work: CentreWork, plant: Plant) => CentreWork} */
function inThePlant(work, plant) {
  const machines = machinesOf(plant, work.name);
  const minutes = machines.reduce((sum, machine) => sum + openInAWeek(weeklyOf(shiftsOf(plant, machine))), 0);
  const { outside = false, efficiency = 1 } = machines[0] ?? {};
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
 * @type {(key: string, centres: CentreWork[], plant: Plant) => CentreWork}
 */
function workOfCrew(key, centres, plant) {
  const { name, during, people } = plant.crews[key];
  const work = { name, outside: false, isACrew: true, steps: 0, hours_of_work: 0, hours_of_a_step: 0 };
  for (const centre of during === "setup" ? [] : centres) {
    const amount = machinesOf(plant, centre.name)[0]?.needs[key]?.[0]?.amount ?? 0;
    work.steps += amount ? centre.steps : 0;
    work.hours_of_work += amount * centre.hours_of_work;
  }
  const minutes = Object.entries(people).map(
    ([shift, count]) => count * openInAWeek(plant.shifts[shift]?.weekly ?? null),
  );
  return { ...work, open_hours_a_week: minutes.reduce((sum, one) => sum + one, 0) / 60 };
}

class FirstPlant extends Modal {
  /** @type {import("./file.js").Checked} */
  list = GIVEN;
  /** @type {import("./questions.js").Questions["dueTime"]} */
  dueTime;

  /** @type {Saved<{base: Plant, plant: Plant}>} it outlasts a step back to the file, and a reload */
  #saved = GIVEN;
  /** @type {{base: Plant, plant: Plant}} */
  #draft = GIVEN;

  connectedCallback() {
    super.connectedCallback();
    const { machines = [], resources = [], time_unit } = this.list.preview.request;
    this.#saved = new Saved(sessionStorage, "first plant", JSON.stringify([machines, resources, time_unit]));
    const named = plantNamedIn(machines, resources);
    if (this.list.query.progress === "reported") named.progress = "reported";
    this.#draft = this.#saved.read() ?? { base: { ...structuredClone(named), machines: {} }, plant: named };
  }

  get #dueTime() {
    if (!this.dueTime || this.dueTime.isTyped) return this.dueTime?.value;
    return endOfTheLastShift(weeklyOf(Object.values(this.#draft.plant.shifts)) ?? []);
  }

  /** A shop whose orders are refused is deleted again, so that the planner can mend the plant and try once more. */
  async submit() {
    const { plant } = this.#draft;
    const { content, reading, preview } = this.list;
    const { id, start, timezone, time_unit, clock, defaults } = preview.request;
    requireSense(plant);
    const settings = { id, start, timezone, time_unit, clock, defaults, progress: plant.progress };
    /** @type {Api.ShopView} */
    const shop = await request("POST", "shops", { json: { ...settings, ...equipmentOf(plant), schedule: [] } });
    const api = new ShopApi(id);
    // Orders that came any later than the shop would be taken for a sign of how many more to expect.
    const event = { id: newEventId(), at: shop.start, type: "job_sync" };
    await api.importOrders(content, { ...reading, ...event, due_time: this.#dueTime }).catch(async (error) => {
      await api.remove();
      throw error;
    });
    this.#saved.write(null);
    this.tell("planned", id);
  }

  #understanding() {
    const { plant } = this.#draft;
    const { understood } = this.list.preview;
    const centres = understood.centres.map((centre) => inThePlant(centre, plant));
    const crews = Object.keys(plant.crews).map((key) => workOfCrew(key, centres, plant));
    const typeDueTime = (/** @type {string} */ value) =>
      this.redraw(() => Object.assign(this.dueTime ?? {}, { value, isTyped: true }));
    return html`
      <h3>What Reshop understood</h3>
      <p>${sizeOf(understood)}.</p>
      <div id="first-work">${workTable([...centres, ...crews.filter((crew) => crew.hours_of_work > 0)])}</div>
      ${this.dueTime ? html`<div class="fields">${labelled(DUE_TIME, this.#dueTime ?? "", typeDueTime)}</div>` : nothing}`;
  }

  render() {
    const minute = MINUTE / UNITS[this.list.preview.request.time_unit ?? "minute"];
    const form = plantForm(this, { ...this.#draft, minute }, { onChange: () => this.#saved.write(this.#draft) });
    const hint =
      "The work centres and tools are those that the file names. All this can be changed later, under Plant.";
    return this.frame({
      id: "first-plant",
      title: "Describe the plant",
      body: html`<p class="hint">${hint}</p>${form}${this.#understanding()}`,
      footer: [this.closeButton("Back to the file"), this.mainButton("Plan")],
    });
  }
}

customElements.define("first-plant", FirstPlant);

// @ts-check
// The crews by shift, and the tools.

import { button, select } from "../ui/controls.js";
import { ACTIONS } from "../ui/table.js";
import { input, nameInput, namesIn, numberInput, removal, section } from "./controls.js";
import { freeName } from "./editing.js";
import { ANY_TIME, add } from "./model.js";

export const DURING = { all: "all the time", setup: "only to set up", run: "only to run" };

/** @type {(plant: Plant, key: string, during: During) => void} */
function setDuring(plant, key, during) {
  plant.crews[key].during = during;
  for (const { needs } of Object.values(plant.machines)) {
    const [first] = needs[key] ?? [];
    if (first) needs[key] = [{ amount: first.amount, during }];
  }
}

/** @param {PlantForm} form */
export function crewSection(form) {
  const { crews, shifts } = form.plant;
  const hasOthers = !Object.keys(shifts).length || Object.values(crews).some(({ people }) => ANY_TIME in people);
  const columns = [...Object.keys(shifts), ...(hasOthers ? [ANY_TIME] : [])];
  const headingOf = (/** @type {string} */ key) => (key === ANY_TIME ? "At any time" : `On ${shifts[key].name}`);
  const rows = Object.entries(crews).map(([key, crew], place) => {
    const label = `Crew ${place + 1}`;
    const countOn = (/** @type {string} */ shift) =>
      numberInput(`${label}: ${headingOf(shift)}`, [crew.people[shift] ?? 0], (count) => (crew.people[shift] = count));
    const needing = { label: `${label}: a machine needs them` };
    return [
      nameInput(`${label}: name`, crew),
      ...columns.map(countOn),
      select(Object.entries(DURING), crew.during, (during) => setDuring(form.plant, key, during), needing),
      input(`${label}: skills`, crew.skills.join(", "), (typed) => (crew.skills = namesIn(typed)), {
        placeholder: "such as weld, grind",
      }),
      removal(form, label, () => delete crews[key]),
    ];
  });
  const addOne = button("Add a crew", () => {
    add(crews, { name: freeName(crews, "Crew"), people: {}, during: "all", skills: [], calendar: null });
    form.changed(`Crew ${Object.keys(crews).length}: name`);
  });
  const hint = "People who can stand in for each other, such as the welders, or one person with several skills.";
  const headings = ["Crew", ...columns.map(headingOf), "A machine needs them", "Skills", ACTIONS];
  return section({ title: "Crews", hint, add: addOne }, headings, rows);
}

/** @param {PlantForm} form */
export function toolSection(form) {
  const { tools } = form.plant;
  const rows = Object.entries(tools).map(([key, tool], place) => {
    const label = `Tool ${place + 1}`;
    const count = numberInput(`${label}: how many`, [tool.count], (typed) => (tool.count = typed), {
      min: 1,
      required: true,
    });
    return [nameInput(`${label}: name`, tool), count, removal(form, label, () => delete tools[key])];
  });
  const addOne = button("Add a tool", () => {
    add(tools, { name: freeName(tools, "Tool"), count: 1, calendar: null });
    form.changed(`Tool ${Object.keys(tools).length}: name`);
  });
  const about = { title: "Tools", hint: "The list of orders says which step needs which.", add: addOne };
  return section(about, ["Tool", "How many", ACTIONS], rows);
}

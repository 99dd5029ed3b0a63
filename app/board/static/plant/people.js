// @ts-check
// The crews by shift, and the tools.

import { element, fillOptions } from "../dom.js";
import { action, input, nameInput, namesIn, numberInput, removal, section } from "./controls.js";
import { freeName } from "./model.js";

/** @typedef {import("./controls.js").Form} Form */

const DURING = [
  ["all", "all the time"],
  ["setup", "only to set up"],
  ["run", "only to run"],
];

/** @param {Form} form */
export function crewSection(form) {
  const { crews, shifts } = form.plant;
  const hasOthers = !shifts.length || crews.some((crew) => crew.people.has(null));
  const columns = [...shifts, ...(hasOthers ? [null] : [])];
  const headingOf = (/** @type {Shift | null} */ shift) => (shift ? `On ${shift.name}` : "At any time");
  const rows = crews.map((crew, place) => {
    const label = `Crew ${place + 1}`;
    const counts = columns.map((shift) =>
      numberInput(`${label}: ${headingOf(shift)}`, [crew.people.get(shift) ?? 0], (count) =>
        crew.people.set(shift, count),
      ),
    );
    const remove = crew.body ? "" : removal(form, crews, crew, label);
    const name = nameInput(`${label}: name`, crew, !crew.body);
    return [name, ...counts, duringSelect(form.plant, crew, label), skillsInput(crew, label), remove];
  });
  const add = action("Add a crew", () => {
    crews.push({ name: freeName(crews, "Crew"), people: new Map(), during: "all", skills: [] });
    form.redraw(`Crew ${crews.length}: name`);
  });
  const hint = "People who can stand in for each other, such as the welders, or one person with several skills.";
  const headings = ["Crew", ...columns.map(headingOf), "A machine needs them", "Skills", ""];
  return section({ title: "Crews", hint, add }, headings, rows);
}

/**
 * @param {Crew} crew
 * @param {string} label
 */
const skillsInput = (crew, label) =>
  input(`${label}: skills`, { value: crew.skills.join(", "), placeholder: "such as weld, grind" }, ({ value }) => {
    crew.skills = namesIn(value);
  });

/**
 * @param {Plant} plant
 * @param {Crew} crew
 * @param {string} label
 */
function duringSelect(plant, crew, label) {
  const select = element("select", { ariaLabel: `${label}: a machine needs them` });
  fillOptions(select, DURING, crew.during);
  select.oninput = () => {
    crew.during = select.value;
    for (const { needs } of plant.centres.flatMap((centre) => centre.machines)) {
      const [first] = needs.get(crew) ?? [];
      if (first) needs.set(crew, [{ amount: first.amount, during: crew.during }]);
    }
  };
  return select;
}

/** @param {Form} form */
export function toolSection(form) {
  const { tools } = form.plant;
  const rows = tools.map((tool, place) => {
    const label = tool.body ? tool.name : `Tool ${place + 1}`;
    const setCount = (/** @type {number} */ count) => {
      tool.count = count;
    };
    const count = numberInput(`${label}: how many`, [tool.count], setCount, { min: 1, required: true });
    return [nameInput(`${label}: name`, tool, !tool.body), count, tool.body ? "" : removal(form, tools, tool, label)];
  });
  const add = action("Add a tool", () => {
    tools.push({ name: freeName(tools, "Tool"), count: 1 });
    form.redraw(`Tool ${tools.length}: name`);
  });
  const about = { title: "Tools", hint: "The list of orders says which step needs which.", add };
  return section(about, ["Tool", "How many", ""], rows);
}

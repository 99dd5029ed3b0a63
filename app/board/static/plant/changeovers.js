// @ts-check
// A work centre's usual changeover, and those between two named families, which outrank it.
// The changeovers of each attribute, such as colour, come on top.

import { select } from "../ui/controls.js";
import { ACTIONS } from "../ui/table.js";
import { input, numberInput, removal, section } from "./controls.js";
import { machinesIn } from "./model.js";

const ANY = "*";

/** @param {Api.ChangeoverView} rule */
const isForAnyChange = ({ from, to, attribute }) => from === ANY && to === ANY && !attribute;

/** @type {(form: PlantForm, centre: string, machines: Station[]) => unknown} */
export function usualChangeoverInput({ minute }, centre, machines) {
  const times = machines.map(({ setups }) => (setups.find(isForAnyChange)?.duration ?? 0) / minute);
  return numberInput(`${centre}: changeover in minutes`, times, (minutes) => {
    for (const machine of machines) {
      const others = machine.setups.filter((rule) => !isForAnyChange(rule));
      machine.setups = minutes ? [...others, { from: ANY, to: ANY, duration: minutes * minute }] : others;
    }
  });
}

/** @param {Station[]} machines the first stands for all */
const specialRules = ([{ setups }]) => setups.filter((rule) => !isForAnyChange(rule));

/** @param {PlantForm} form */
export function changeoverSection(form) {
  const { plant } = form;
  const centres = Object.entries(plant.centres)
    .map(([key, { name }]) => ({ key, name, machines: machinesIn(plant, key).map(([, machine]) => machine) }))
    .filter(({ machines }) => !machines[0].outside);
  const rows = centres.flatMap(({ name, machines }) =>
    specialRules(machines).map((rule, place) => [
      name,
      ...ruleCells(form, machines, rule, `${name}, changeover ${place + 1}`),
    ]),
  );
  const addTo = (/** @type {string} */ chosen) => {
    for (const { name, machines } of centres.filter(({ key }) => key === chosen)) {
      for (const { setups } of machines) setups.push({ from: "", to: ANY, duration: 0 });
      form.changed(`${name}, changeover ${specialRules(machines).length}: from`);
    }
  };
  const options = [["", "Add a changeover on…"], ...centres.map(({ key, name }) => [key, name])];
  const add = select(options, "", addTo, { label: "Add a changeover" });
  const about = {
    title: "Special changeovers",
    hint: "Such as from black to white. * stands for any. Those of several attributes add up.",
    add,
  };
  return section(about, ["Work centre", "Attribute", "From", "To", "Minutes", ACTIONS], rows);
}

/** @type {(form: PlantForm, machines: Station[], rule: Api.ChangeoverView, label: string) => unknown[]} */
function ruleCells(form, machines, rule, label) {
  const alike = machines.map(({ setups }) =>
    setups.includes(rule)
      ? rule
      : setups.find(({ from, to, attribute }) => from === rule.from && to === rule.to && attribute === rule.attribute),
  );
  const change = (/** @type {Partial<Api.ChangeoverView>} */ fields) =>
    alike.map((own) => own && Object.assign(own, fields));
  const remove = () => {
    for (const machine of machines) machine.setups = machine.setups.filter((own) => !alike.includes(own));
  };
  return [
    input(`${label}: attribute`, rule.attribute ?? "", (name) => change({ attribute: name || undefined }), {
      placeholder: "family",
    }),
    input(`${label}: from`, rule.from, (from) => change({ from }), { required: true }),
    input(`${label}: to`, rule.to, (to) => change({ to }), { required: true }),
    numberInput(`${label}: minutes`, [rule.duration / form.minute], (minutes) =>
      change({ duration: minutes * form.minute }),
    ),
    removal(form, label, remove),
  ];
}

// @ts-check
// Says what the planner has changed of the plant, and makes one event of it.

import { figure, PROGRESS, percent } from "../words/phrases.js";
import { PlantDraft } from "./draft.js";
import { ANY_TIME, shiftsOf } from "./model.js";
import { DURING } from "./people.js";
import { changeFrom, requireSense } from "./requests.js";
import { holidayText } from "./shifts.js";

const ERP_MUST_FOLLOW = "Lists and reports that name it must use the new name.";

/**
 * @template Thing
 * @typedef {Record<string, (thing: Thing, plant: Plant, minute: number) => string>} Traits each in words
 */

/** @param {string[]} words */
const listed = (words, ifNone = "none") => words.join(", ") || ifNone;

/** @type {Traits<Shift>} */
const OF_A_SHIFT = {
  hours: ({ weekly }) =>
    listed(
      (weekly ?? []).map(({ days, from, to }) => `${days.join(" ")} ${from} to ${to}`),
      "always open",
    ),
};

/** @type {Traits<Crew>} */
const OF_A_CREW = {
  people: ({ people }, { shifts }) =>
    listed(
      Object.entries(people).flatMap(([key, amount]) => {
        const when = key === ANY_TIME ? "at any time" : shifts[key] && `on ${shifts[key].name}`;
        return amount && when ? `${amount} ${when}` : [];
      }),
    ),
  skills: ({ skills }) => listed(skills),
};

/** @type {Traits<Tool>} */
const OF_A_TOOL = { number: ({ count }) => figure(count) };

/** @type {Traits<Station>} */
const OF_A_MACHINE = {
  shifts: (machine, plant) =>
    listed(
      shiftsOf(plant, machine).map(({ name }) => name),
      "always open",
    ),
  needs: ({ needs, skills }, { crews, tools }) =>
    listed([
      ...Object.entries({ ...crews, ...tools }).flatMap(([key, { name }]) =>
        (needs[key] ?? []).map(
          ({ amount, during }) => `${amount} ${name}${during === "all" ? "" : ` ${DURING[during]}`}`,
        ),
      ),
      ...skills.map(({ skill }) => `the skill ${skill}`),
    ]),
  changeovers: ({ setups }, _, minute) =>
    listed(
      setups.map(
        ({ attribute, from, to, duration }) =>
          `${attribute ? `${attribute} ` : ""}${from} to ${to} ${figure(duration / minute)} min`,
      ),
    ),
  speed: ({ efficiency }) => percent(efficiency),
  "oven size": ({ batch_capacity }) => (batch_capacity ? figure(batch_capacity) : "none"),
  subcontractor: ({ outside, lead_days }) =>
    outside ? `yes${lead_days ? `, for ${lead_days} working days` : ""}` : "no",
};
const USUAL = ["none", "no", "100%"];

/** @type {(base: Plant, plant: Plant, minute: number) => string[]} */
export function changesIn(base, plant, minute) {
  /** @type {<Thing extends {name: string}>(kind: string, old: ByKey<Thing>, now: ByKey<Thing>, traits: Traits<Thing>) => string[]} */
  const compare = (kind, old, now, traits) => [
    ...Object.entries(now).flatMap(([key, thing]) => {
      const words = Object.entries(traits).map(([trait, wordsOf]) => ({
        trait,
        // With today's names, so that a rename shows only once.
        was: old[key] && wordsOf(old[key], namedAsIn(plant, base), minute),
        is: wordsOf(thing, plant, minute),
      }));
      const told = words.filter(({ was, is }) => (was ? was !== is : !USUAL.includes(is)));
      const traitsText = told.map(({ trait, was, is }) => `${trait} ${was ? `${was} → ` : ""}${is}`).join("; ");
      if (!old[key]) return [`New ${kind} ${thing.name}${traitsText && `: ${traitsText}`}.`];
      const advice = kind === "machine" || kind === "tool" ? ` ${ERP_MUST_FOLLOW}` : "";
      const renamed =
        old[key].name === thing.name ? [] : [`The ${kind} ${old[key].name} is now ${thing.name}.${advice}`];
      return [...renamed, ...(traitsText ? [`${thing.name}: ${traitsText}.`] : [])];
    }),
    ...Object.keys(old).flatMap((key) => (now[key] ? [] : `The ${kind} ${old[key].name} is removed.`)),
  ];
  /** @type {(some: Plant, others: Plant) => string[]} */
  const holidaysOnlyIn = (some, others) =>
    Object.entries(some.holidays).flatMap(([key, holiday]) =>
      others.holidays[key] || !holiday.start ? [] : holidayText(holiday),
    );
  return [
    ...(plant.progress === base.progress ? [] : [`From now on: ${PROGRESS[plant.progress]}.`]),
    ...compare("shift", base.shifts, plant.shifts, OF_A_SHIFT),
    ...holidaysOnlyIn(plant, base).map((days) => `New holiday: ${days}.`),
    ...holidaysOnlyIn(base, plant).map((days) => `No longer a holiday: ${days}.`),
    ...compare("crew", base.crews, plant.crews, OF_A_CREW),
    ...compare("machine", base.machines, plant.machines, OF_A_MACHINE),
    ...compare("tool", base.tools, plant.tools, OF_A_TOOL),
  ];
}

/** @type {(plant: Plant, base: Plant) => Plant} the edited plant, with what was removed from it */
const namedAsIn = (plant, base) => ({
  ...plant,
  shifts: { ...base.shifts, ...plant.shifts },
  crews: { ...base.crews, ...plant.crews },
  tools: { ...base.tools, ...plant.tools },
});

/** @type {(store: ShopStore) => Change} */
export function plantChange({ shop, time }) {
  const draft = new PlantDraft(shop);
  const { base, plant } = draft;
  const summary = changesIn(base, plant, time.minute);
  return {
    title: "Change the plant",
    summary,
    fields: [],
    event() {
      requireSense(plant);
      return summary.length ? changeFrom(shop, base, plant) : null;
    },
    onApplied: () => draft.discard(),
  };
}

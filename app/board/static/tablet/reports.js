// @ts-check
// The reports from a machine. Each says what it asks, and which events the answers make.

import { keyOf, stepOf } from "../gantt/steps.js";
import { figure, someOf, stepName } from "../words/phrases.js";
import { MINUTE, span } from "../words/time.js";

const FURTHER_MINUTES = [15, 30, 60, 120, 180, 240, 360, 480, 960];

/** @typedef {import("./work.js").Task} Task */
/** @typedef {import("./store.js").MachineStore} Store */
/** @typedef {{store: Store, work: import("./work.js").Work, task: Task}} AtHand */
/**
 * @typedef {object} ReportForm
 * @property {string} title
 * @property {Field[]} fields
 * @property {(answers: Answers) => EventBody[]} events it throws to say what is wrong with the answers
 * @property {(answers: Answers) => string} [hint]
 * @property {string} [confirm]
 */

/** @type {(task: Task) => number} */
const sizeOf = (task) => task.size ?? task.order?.quantity ?? 1;
const tickName = (/** @type {Task} */ task) => `in ${keyOf(task)}`;
const scrapName = (/** @type {Task} */ task) => `scrap ${keyOf(task)}`;

/** Which steps a report is for. Until an oven's load has begun, the operator ticks what goes in. */
class Steps {
  /** @param {AtHand} atHand */
  constructor({ store, work, task }) {
    this.store = store;
    this.planned = work.loadOf(task);
    const isOpen = store.capacity !== undefined && !task.isStarted && !task.paused;
    const candidates = isOpen ? work.candidatesFor(task) : [];
    this.choices = candidates.length > 1 ? candidates : [];
    this.name = this.choices.length || this.planned.length > 1 ? `the load in ${store.machine}` : stepName(task);
  }

  /** @returns {Field[]} */
  get fields() {
    return this.choices.map((task) => ({
      name: tickName(task),
      type: "checkbox",
      label: `${stepName(task)} · size ${figure(sizeOf(task))}${task.ready === false ? " · not here yet" : ""}`,
      value: this.planned.includes(task) && task.ready !== false ? "on" : "",
    }));
  }

  /** @param {Answers} answers */
  chosen(answers) {
    return this.choices.length ? this.choices.filter((task) => answers[tickName(task)]) : this.planned;
  }

  /** @type {(answers: Answers) => string} */
  hint = (answers) => {
    const absent = this.chosen(answers).filter((task) => task.ready === false && !task.isStarted);
    const names = someOf(absent.map(({ job }) => job));
    return absent.length
      ? `As far as Reshop knows, ${names} has not come. This also reports its earlier steps done.`
      : "";
  };

  /**
   * Returns the fields by which an event names just these steps.
   * @param {Answers} answers
   */
  target(answers) {
    const { machine, capacity } = this.store;
    const tasks = this.chosen(answers);
    if (!tasks.length) throw new Error("Tick what is in the oven.");
    const size = tasks.reduce((sum, task) => sum + sizeOf(task), 0);
    if (this.choices.length && capacity && size > capacity) {
      throw new Error(`That is ${figure(size)}, and ${machine} holds ${figure(capacity)}.`);
    }
    const load = capacity === undefined ? {} : { load: tasks.slice(1).map(stepOf) };
    return { ...stepOf(tasks[0]), machine, ...load };
  }
}

/**
 * @param {Task[]} tasks
 * @returns {Field[]}
 */
const scrapFields = (tasks) =>
  tasks
    .filter((task) => task.order?.quantity)
    .map((task) => ({
      name: scrapName(task),
      label: tasks.length > 1 ? `Pieces of ${task.job} lost in this step so far` : "Pieces lost in this step so far",
      type: "number",
      value: String(task.scrap ?? ""),
      optional: true,
    }));

/**
 * Returns the counts that were typed, and are new.
 * @param {Task[]} tasks
 * @param {Answers} answers
 */
const scrapOf = (tasks, answers) =>
  tasks
    .filter((task) => answers[scrapName(task)] && Number(answers[scrapName(task)]) !== (task.scrap ?? 0))
    .map((task) => ({ ...stepOf(task), scrap: Number(answers[scrapName(task)]) }));

/** @type {(count: Api.Step & {scrap: number}, store: Store) => EventBody} */
const scrapEvent = (count, { machine }) => ({ type: "operation_progress", ...count, machine, alone: true });

/** @type {(atHand: AtHand) => ReportForm} */
function start(atHand) {
  const { store, task } = atHand;
  const steps = new Steps(atHand);
  const wanted = (task.skills ?? []).map(({ skill }) => skill);
  const able = store.shop.resources.filter(({ skills }) => skills?.some((skill) => wanted.includes(skill)));
  const options = [["", "As planned"], ...able.map(({ id }) => [id])];
  /** @type {Field[]} */
  const who = able.length > 1 ? [{ name: "who", label: "Who", type: "select", options }] : [];
  return {
    title: `${task.paused ? "Resume" : "Start"}: ${steps.name}`,
    fields: [...steps.fields, ...who],
    hint: steps.hint,
    events(answers) {
      const fields = { ...steps.target(answers), who: answers.who ? [answers.who] : undefined };
      return [task.paused ? { type: "operation_resumed", ...fields } : { type: "operation_started", ...fields }];
    },
  };
}

/** @type {(atHand: AtHand) => ReportForm} */
function finish(atHand) {
  const steps = new Steps(atHand);
  return {
    title: `Finish: ${steps.name}`,
    fields: [...steps.fields, ...scrapFields(steps.planned)],
    hint: steps.hint,
    events(answers) {
      const target = steps.target(answers);
      const counts = scrapOf(steps.chosen(answers), answers);
      const own = counts.find((count) => keyOf(count) === keyOf(target));
      const others = counts.filter((count) => count !== own).map((count) => scrapEvent(count, atHand.store));
      return [...others, { type: "operation_finished", ...target, ...own }];
    },
  };
}

/** @type {(atHand: AtHand) => ReportForm} */
function longer(atHand) {
  const { time } = atHand.store;
  const { end } = atHand.task;
  const steps = new Steps(atHand);
  const enough = FURTHER_MINUTES.find((minutes) => time.now + minutes * MINUTE > Date.parse(end));
  /** @type {Field} */
  const remaining = {
    name: "remaining",
    label: "Working time still needed, from now",
    type: "choice",
    value: `PT${enough ?? FURTHER_MINUTES.at(-1)}M`,
    options: FURTHER_MINUTES.map((minutes) => [`PT${minutes}M`, span(minutes * MINUTE)]),
  };
  return {
    title: `Needs longer: ${steps.name}`,
    fields: [remaining, ...steps.fields],
    hint: (answers) => `It is planned to end ${time.moment(end)}. ${steps.hint(answers)}`,
    events: (answers) => [{ type: "operation_progress", ...steps.target(answers), remaining: answers.remaining }],
  };
}

/** @type {Field} */
const UNTIL = { name: "until", label: "Until, if known", type: "datetime-local", optional: true };

/** @type {(atHand: AtHand) => ReportForm} */
function pause(atHand) {
  const steps = new Steps(atHand);
  return {
    title: `Pause: ${steps.name}`,
    fields: [...steps.fields, UNTIL],
    hint: () => "The machine is free for other work. The rest stays first on this list.",
    events: (answers) => [{ type: "operation_paused", ...steps.target(answers), until: answers.until || undefined }],
  };
}

/** @type {(atHand: AtHand) => ReportForm} */
function scrap(atHand) {
  const { planned, name } = new Steps(atHand);
  const inside = planned.filter((task) => task.isStarted || task.paused || task.ready !== false);
  return {
    title: `Scrap: ${name}`,
    fields: scrapFields(inside),
    events: (answers) => scrapOf(inside, answers).map((count) => scrapEvent(count, atHand.store)),
  };
}

export const ON_A_STEP = { start, finish, longer, pause, scrap };

/** @type {(store: Store) => ReportForm} */
export const breakdown = ({ machine }) => ({
  title: `${machine} is down`,
  fields: [UNTIL],
  events: ({ until }) => [{ type: "machine_down", machine, until: until || undefined }],
});

/** @type {(store: Store) => ReportForm} */
export const repair = ({ machine }) => ({
  title: `${machine} runs again`,
  fields: [],
  events: () => [{ type: "machine_up", machine }],
});

/** @type {(deed: Deed) => ReportForm} */
export const undoing = ({ label, target }) => ({
  title: `Undo: ${label}`,
  confirm: "Undo",
  fields: [],
  events: () => [{ type: "retraction", ...target }],
});

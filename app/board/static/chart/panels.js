// @ts-check
// What the upper and the lower chart show.

import { nameOf } from "../choosing/outcome.js";
import { isAtRisk } from "../gantt/orders.js";
import { HOUR } from "../words/time.js";
import { colourBars } from "./colours.js";
import { lanesOf, parse } from "./lanes.js";

/** @typedef {{title: string, gantt: Api.Gantt, showsChanges: boolean, prospects: Iterable<Prospect>}} Subject */

/**
 * An alternative has an outlook for its new orders alone. Beside one, the current plan's would make it look worse.
 * @type {(board: Board) => Subject[]}
 */
function subjectsOf({ store, oldVersion }) {
  const { choice, gantt, shop, outlook } = store;
  const title = shop.version ? `Current plan, version ${shop.version}` : "There is no plan yet";
  const current = { title, gantt, showsChanges: false, prospects: [] };
  if (oldVersion) {
    const old = `Version ${oldVersion.version}, with what it changed`;
    return [{ title: old, gantt: oldVersion.gantt, showsChanges: true, prospects: [] }, current];
  }
  if (!choice?.shown) return [{ ...current, prospects: outlook?.values() ?? [] }];
  const hasAPlan = gantt.operations.length > 0;
  /** @type {(what: string, one: ShownAlternative) => Subject} */
  const alternative = (what, one) => ({
    title: `${what}: ${nameOf(one, choice.run)}`,
    gantt: one.gantt,
    showsChanges: hasAPlan,
    prospects: one.new_jobs,
  });
  const upper = alternative("Alternative", choice.shown);
  if (choice.shownBelow) return [upper, alternative("Compared with", choice.shownBelow)];
  return hasAPlan ? [upper, current] : [upper];
}

/** Sorting 20,000 bars into lanes takes a while, so each chart keeps its panel for as long as that holds. */
export class Panels {
  /** @type {{inputs: unknown[], panel: Panel}[]} */
  #known = [];

  /** @type {(board: Board, view: ChartView) => Panel[]} */
  of(board, view) {
    const { gantt: current, shop } = board.store;
    const { by, colour, unfolded } = view;
    const subjects = subjectsOf(board);
    const isComparing = subjects.length > 1;
    this.#known = subjects.map(({ title, gantt, showsChanges, prospects }, index) => {
      const atRisk = new Set([...prospects].filter(isAtRisk).map(({ job }) => job));
      const inputs = [title, gantt, by, colour, unfolded, isComparing, [...atRisk].join("\n")];
      const known = this.#known[index];
      if (known?.inputs.every((input, place) => input === inputs[place])) return known;
      const lanes = lanesOf(gantt, view, shop.machines, showsChanges);
      colourBars(lanes, gantt, { by, colour, isComparing, current, atRisk });
      return { inputs, panel: { title, gantt, lanes, dueOnAxis: by === "job" ? [] : dueDatesIn(gantt) } };
    });
    return this.#known.map(({ panel }) => panel);
  }
}

/**
 * The late ones come last, and so lie on top.
 * @param {Api.Gantt} gantt
 */
function dueDatesIn(gantt) {
  const jobs = /** @type {Panel["dueOnAxis"]} */ ([...parse(gantt).jobs.values()].filter(({ due }) => due));
  return jobs.sort((one, other) => Number(one.isLate) - Number(other.isLate));
}

/**
 * All alternatives share one axis, so that a shorter schedule looks shorter.
 * @type {(panels: Panel[], store: ShopStore) => Span}
 */
export function timeToCover(panels, { time, choice }) {
  const keep = choice?.listing?.keep;
  const keepEnds = keep ? Date.parse(choice.run.effective_at) + keep.metrics.makespan * time.unit : 0;
  const work = panels.map(({ gantt }) => parse(gantt).work);
  return [
    Math.min(time.now, ...work.map(([from]) => from)),
    Math.max(time.now + HOUR, keepEnds, ...work.map(([, to]) => to)),
  ];
}

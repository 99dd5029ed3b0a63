// @ts-check
// Use against capacity, by day, the busiest first.

import { html, nothing } from "../lit.js";
import { BoardElement } from "../state/element.js";
import { button } from "../ui/controls.js";
import { headingCell, scrolling } from "../ui/table.js";
import { percent } from "../words/phrases.js";
import { DAY, HOUR } from "../words/time.js";
import { groupLoads, machineLoads, resourceLoads, sum } from "./sums.js";

/** @typedef {import("./sums.js").Load} Load */

const DAYS_A_PAGE = 14;
const KNOWN_DAYS = 90; // For as long as Gantt data lists all closed hours.
const LEVELS = /** @type {const} */ ([
  [0.9, "full"],
  [0.7, "busy"],
  [0, "light"],
]);

/** @type {(gantt: Api.Gantt, time: ShopTime) => Span[]} from now to the last day with work, cut at the shop's midnights */
function daysOf(gantt, { now, offset, instant }) {
  const last = gantt.operations.reduce((last, row) => Math.max(last, Date.parse(row.end)), now + 1);
  /** @type {Span[]} */
  const days = [];
  for (let start = now; start < last && days.length < KNOWN_DAYS; start = days[days.length - 1][1]) {
    const midnight = (Math.floor((now + offset(now)) / DAY) + days.length + 1) * DAY;
    days.push([start, instant(midnight)]);
  }
  return days;
}

/** @param {Load} load */
const shareOf = ({ use, capacity }) => sum(use) / (sum(capacity) || 1);

/** @param {Load[]} loads */
const fullestFirst = (loads) => [...loads].sort((one, other) => shareOf(other) - shareOf(one));

/** @param {number} time */
const hours = (time) => (time / HOUR).toLocaleString("en", { maximumFractionDigits: time < 100 * HOUR ? 1 : 0 });

/** @type {(use: number, capacity: number) => unknown} */
function cell(use, capacity) {
  if (!capacity) return html`<td class="shut">closed</td>`;
  const look = use ? LEVELS.find(([least]) => use / capacity >= least)?.[1] : "";
  return html`<td class=${look}>${percent(use / capacity)}<small>${hours(use)} of ${hours(capacity)} h</small></td>`;
}

/** @param {Load} load */
function loadRow({ name, use, capacity }) {
  const days = use.map((used, day) => cell(used, capacity[day]));
  return html`<tr><th scope="row">${name}</th>${cell(sum(use), sum(capacity))}${days}</tr>`;
}

/**
 * A machine in a group is judged with the others that could take its work.
 * @type {(kinds: Record<string, Load[]>, machines: Api.MachineView[]) => string}
 */
function bottleneckText({ Groups, Resources, Machines }, machines) {
  const grouped = new Set(machines.filter(({ groups }) => groups.length).map(({ id }) => id));
  const named = Groups.map((load) => ({ ...load, name: `the group ${load.name}` }));
  const [worst] = fullestFirst([...named, ...Resources, ...Machines.filter(({ name }) => !grouped.has(name))]);
  if (!worst || !shareOf(worst)) return "No work is planned in these days";
  return `The bottleneck is ${worst.name}, at ${percent(shareOf(worst))}`;
}

class LoadView extends BoardElement {
  view = "load";
  #page = 0;

  /** @param {number} pages */
  #turning(pages) {
    const turn = (/** @type {number} */ by) => () => this.redraw(() => (this.#page += by));
    return html`
      ${button("Earlier days", turn(-1), { isOff: this.#page === 0 })}
      ${button("Later days", turn(1), { isOff: this.#page === pages - 1 })}`;
  }

  render() {
    const { shop, time } = this.store;
    const { gantt } = this.board.alternativeInView ?? this.store;
    const all = daysOf(gantt, time);
    const pages = Math.ceil(all.length / DAYS_A_PAGE);
    this.#page = Math.min(this.#page, pages - 1);
    const days = all.slice(this.#page * DAYS_A_PAGE, (this.#page + 1) * DAYS_A_PAGE);
    const machines = machineLoads(gantt, days);
    const kinds = {
      Groups: groupLoads(machines, shop.machines),
      Resources: resourceLoads(gantt, days),
      Machines: machines,
    };
    const headings = ["These days", ...days.map(([start]) => time.day(start))];
    const table = (/** @type {[string, Load[]]} */ [kind, loads]) => html`
      <table><thead><tr>${[kind, ...headings].map(headingCell)}</tr></thead><tbody>${fullestFirst(loads).map(loadRow)}</tbody></table>`;
    const tables = Object.entries(kinds)
      .filter(([, loads]) => loads.length)
      .map(table);
    return html`
      <section class="view" aria-label="Load">
        <div class="toolbar">
          <h2 id="load-title">${bottleneckText(kinds, shop.machines)}</h2>${pages > 1 ? this.#turning(pages) : nothing}
        </div>
        <div id="load" class="paper">${scrolling("Load by day", html`<div>${tables}</div>`)}</div>
      </section>`;
  }
}

customElements.define("load-view", LoadView);

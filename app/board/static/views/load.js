// @ts-check
// Use against capacity, by day, the busiest first.

import { $, element } from "../dom.js";
import { DAY, HOUR } from "../format.js";
import { board, planInView } from "../shared/board.js";
import { scrolling, table } from "../shared/table.js";
import { groupLoads, machineLoads, resourceLoads, sum } from "./load-sums.js";

/** @typedef {import("./load-sums.js").Load} Load */

const DAYS_A_PAGE = 14;
const KNOWN_DAYS = 90; // for as long as Gantt data lists all closed hours
const LEVELS = /** @type {const} */ ([
  [0.9, "full"],
  [0.7, "busy"],
  [0, "light"],
]);
let page = 0;

/** @param {Gantt} gantt from now to the last day with work, cut at the shop's midnights */
function daysOf(gantt) {
  const { now, offset, instant } = board.time;
  const last = gantt.operations.reduce((last, row) => Math.max(last, Date.parse(row.end)), now + 1);
  /** @type {import("./load-sums.js").Span[]} */
  const days = [];
  for (let start = now; start < last && days.length < KNOWN_DAYS; start = days[days.length - 1][1]) {
    const midnight = (Math.floor((now + offset(now)) / DAY) + days.length + 1) * DAY;
    days.push([start, instant(midnight)]);
  }
  return days;
}

/** @param {Load} load */
const shareOf = ({ use, capacity }) => sum(use) / (sum(capacity) || 1);
const percent = (/** @type {number} */ share) => `${Math.round(100 * share)}%`;
const hours = (/** @type {number} */ time) =>
  (time / HOUR).toLocaleString("en", { maximumFractionDigits: time < 100 * HOUR ? 1 : 0 });

/**
 * @param {number} use
 * @param {number} capacity
 */
function cell(use, capacity) {
  if (!capacity) return element("td", { className: "shut" }, "closed");
  const className = use ? LEVELS.find(([least]) => use / capacity >= least)?.[1] : "";
  return element(
    "td",
    { className },
    percent(use / capacity),
    element("small", {}, `${hours(use)} of ${hours(capacity)} h`),
  );
}

/** @param {Load} load */
const loadRow = ({ name, use, capacity }) =>
  element(
    "tr",
    {},
    element("th", { scope: "row" }, name),
    cell(sum(use), sum(capacity)),
    ...use.map((used, day) => cell(used, capacity[day])),
  );

/**
 * A machine in a group is judged with the others that could take its work.
 * @param {Record<string, Load[]>} kinds
 */
function bottleneckText({ Groups, Resources, Machines }) {
  const grouped = new Set(board.shop.machines.filter(({ groups }) => groups.length).map(({ id }) => id));
  const named = Groups.map((load) => ({ ...load, name: `the group ${load.name}` }));
  const [worst] = [...named, ...Resources, ...Machines.filter(({ name }) => !grouped.has(name))].sort(
    (one, other) => shareOf(other) - shareOf(one),
  );
  return worst && shareOf(worst)
    ? `The bottleneck is ${worst.name}, at ${percent(shareOf(worst))}`
    : "No work is planned";
}

export function showLoad() {
  const gantt = planInView() ?? { machines: [], resources: [], jobs: [], operations: [], blocked: [] };
  const all = daysOf(gantt);
  page = Math.min(page, Math.floor((all.length - 1) / DAYS_A_PAGE));
  const days = all.slice(page * DAYS_A_PAGE, (page + 1) * DAYS_A_PAGE);
  const machines = machineLoads(gantt, days);
  const kinds = {
    Groups: groupLoads(machines, board.shop.machines),
    Resources: resourceLoads(gantt, days),
    Machines: machines,
  };
  const headings = days.map(([start]) => board.time.day(start));
  const tables = Object.entries(kinds)
    .filter(([, loads]) => loads.length)
    .map(([kind, loads]) => {
      const rows = [...loads].sort((one, other) => shareOf(other) - shareOf(one)).map(loadRow);
      return table([kind, "These days", ...headings], rows);
    });
  $("#load").replaceChildren(scrolling("Load by day", element("div", {}, ...tables)));
  $("#load-title").textContent = bottleneckText(kinds);
  $("#load-pages").hidden = all.length <= DAYS_A_PAGE;
  $("#load-earlier").disabled = page === 0;
  $("#load-later").disabled = (page + 1) * DAYS_A_PAGE >= all.length;
}

export function wireLoad() {
  const turn = (/** @type {number} */ pages) => () => {
    page += pages;
    showLoad();
  };
  $("#load-earlier").onclick = turn(-1);
  $("#load-later").onclick = turn(1);
}

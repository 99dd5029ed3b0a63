// @ts-check
// What the bars' colours stand for. Each colour comes with a pattern, a sign or a name, so none is needed to read it.

import { customerDetail, detailOf } from "../gantt/steps.js";

const DIGITS = [3, 4, 5];
const PALETTE = ["#a9cdf5", "#ffd08a", "#a8ddb5", "#e7b8e0", "#f3e98b", "#9fe0e0", "#f5b5a8", "#c9c2f2"];

/** @type {Record<Risk, Fill>} */
export const BY_RISK = { late: { colour: "#f6b8b2" }, "at risk": { colour: "#fde09a" }, none: { colour: "#cfe0f3" } };

/** @type {Fill} */
const OTHERS = { colour: "#e2e6eb", name: "Others" };

/** @param {string} name */
function tintOf(name) {
  let hash = 0;
  for (const letter of name) hash = (hash * 31 + (letter.codePointAt(0) ?? 0)) % 9973;
  return { colour: `hsl(${(hash * 137.5) % 360} 55% 85%)` };
}

/**
 * Returns what a bar is told by, for a colouring with a legend.
 * @param {string} colour
 * @param {Api.Gantt} current
 * @returns {((row: Api.GanttOperation, job: {details?: Details} | undefined) => string) | undefined}
 */
function namingFor(colour, current) {
  if (colour === "family") return (row) => row.family ?? "";
  const column = colour === "customer" && customerDetail(current.jobs);
  return column ? (_, job) => detailOf(job, column) : undefined;
}

/**
 * The most frequent names in the current plan get a fill of their own, which is the same in every chart.
 * @param {string} colour
 * @param {Api.Gantt} current
 * @returns {Map<string, Fill>}
 */
export function fillsByName(colour, current) {
  const naming = namingFor(colour, current);
  if (!naming) return new Map();
  const jobs = new Map(current.jobs.map((job) => [job.id, job]));
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const row of current.operations) {
    const name = naming(row, jobs.get(row.job));
    if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const frequent = [...counts].sort((one, other) => other[1] - one[1]).slice(0, PALETTE.length);
  const fills = new Map(frequent.map(([name], pattern) => [name, { colour: PALETTE[pattern], pattern, name }]));
  return counts.size > PALETTE.length ? new Map([...fills, ["", OTHERS]]) : fills;
}

/**
 * Most ids begin alike, as in WO-52109. Returns what a narrow bar can say instead: 52109, or even 109.
 * An id with several words is cut to its first.
 * @param {string[]} ids
 * @returns {(id: string) => string[]}
 */
function shortening(ids) {
  const numbered = ids.map((id) => /^(\D*)(\d+)$/.exec(id)).filter((parts) => parts !== null);
  const letters = numbered.map((parts) => parts[1]).sort()[numbered.length >> 1];
  const numbers = numbered.filter((parts) => parts[1] === letters).map((parts) => parts[2]);
  const areTold = (/** @type {number} */ digits) =>
    new Set(numbers.map((one) => one.slice(-digits))).size === numbers.length;
  const digits = DIGITS.find(areTold) ?? Infinity;
  const short = new Map(numbers.map((number) => [letters + number, [number, number.slice(-digits)]]));
  return (id) => short.get(id) ?? [id, id.split(" ")[0]];
}

/**
 * Gives each bar its fill, its risk and its short label.
 * @param {Lane[]} lanes
 * @param {Api.Gantt} gantt
 * @param {{by: string, colour: string, isComparing: boolean, current: Api.Gantt, atRisk: Set<string>}} how
 */
export function colourBars(lanes, gantt, { by, colour, isComparing, current, atRisk }) {
  const naming = namingFor(colour, current);
  const fills = fillsByName(colour, current);
  const shortened = shortening(gantt.jobs.map(({ id }) => id));
  for (const bar of lanes.flatMap((lane) => lane.bars)) {
    const { job, row } = bar;
    const name = naming?.(row, job) ?? "";
    bar.risk = bar.state === "done" ? "none" : job.isLate ? "late" : atRisk.has(job.id) ? "at risk" : "none";
    bar.shortTexts = by === "job" ? [row.operation] : shortened(job.id);
    if (name) bar.text += ` · ${name}`;
    // Beside another chart, colour is kept for what has changed.
    if (isComparing) bar.fill = undefined;
    else if (naming) bar.fill = fills.get(name) ?? OTHERS;
    else bar.fill = colour === "order" ? tintOf(job.id) : BY_RISK[bar.risk];
  }
}

// @ts-check
// Gantt data, sorted into the lanes of a chart.

import { placeOf, stretchesOf } from "../gantt/steps.js";
import { spansOf } from "./axis.js";
import { byCentre, stackLoads } from "./folding.js";

/** @typedef {Omit<ChartBar, keyof Look | "lane">} Piece a bar, before it has a lane and a look */
/** @typedef {{jobs: Map<string, ChartJob>, pieces: Piece[], work: Span}} Parsed */

/** @type {WeakMap<Api.Gantt, Parsed>} */
const parsed = new WeakMap();

/** @type {(job: Api.GanttJob) => ChartJob} */
function chartJob({ id, due, end, quantity, details, cancelled }) {
  const isLate = !cancelled && Date.parse(end ?? "") > Date.parse(due ?? "");
  return { id, due: due ? Date.parse(due) : null, isLate, quantity, details };
}

/** @type {(gantt: Api.Gantt) => Parsed} */
function parseAnew(gantt) {
  const jobs = new Map(gantt.jobs.map((job) => [job.id, chartJob(job)]));
  const about = new Map(gantt.jobs.map(({ id, details = {} }) => [id, Object.values(details).join("\n")]));
  /** @type {Piece[]} */
  const pieces = [];
  /** @type {Span} */
  const work = [Infinity, -Infinity];
  for (const row of gantt.operations) {
    const stretches = stretchesOf(row);
    for (const [index, { machine, setup_start, start, end }] of stretches.entries()) {
      const next = stretches[index + 1];
      const piece = {
        row,
        job: /** @type {ChartJob} */ (jobs.get(row.job)),
        machine,
        isLast: !next,
        setupStart: Date.parse(setup_start ?? start),
        start: Date.parse(start),
        end: Date.parse(end),
        resumes: next && Date.parse(next.start),
        haystack: `${row.job}\n${row.operation}\n${machine}\n${about.get(row.job)}`.toLowerCase(),
      };
      pieces.push(piece);
      work[0] = Math.min(work[0], piece.setupStart);
      work[1] = Math.max(work[1], piece.end);
    }
  }
  return { jobs, pieces: pieces.sort((one, other) => one.start - other.start), work };
}

/** @param {Api.Gantt} gantt */
export function parse(gantt) {
  const found = parsed.get(gantt) ?? parseAnew(gantt);
  parsed.set(gantt, found);
  return found;
}

/** @type {(machine: Api.GanttMachine) => Lane} */
const machineLane = ({ id, outside, batch_capacity, frozen_until, closed, down }) => ({
  name: id,
  index: 0,
  bars: [],
  isOutside: outside,
  capacity: batch_capacity,
  frozenUntil: frozen_until ? Date.parse(frozen_until) : undefined,
  closed: spansOf(closed),
  down: spansOf(down),
});

/**
 * Like a subcontractor, a gate holds many orders at once.
 * @type {(gantt: Api.Gantt) => Lane[]}
 */
function gateLanes({ operations }) {
  const names = new Set(operations.filter((row) => row.awaits).map(placeOf));
  return [...names].map((name) => ({ name, index: 0, bars: [], isOutside: true, closed: [], down: [] }));
}

/** @type {(job: ChartJob) => Lane} */
const orderLane = (job) => ({ name: job.id, index: 0, bars: [], closed: [], down: [], job });

/** @type {(gantt: Api.Gantt, view: ChartView, machines: Api.MachineView[], showsChanges: boolean) => Lane[]} */
export function lanesOf(gantt, { by, unfolded }, machines, showsChanges) {
  const { jobs, pieces } = parse(gantt);
  const isByOrder = by === "job";
  const heads = isByOrder
    ? [...jobs.values()].map(orderLane)
    : [...gantt.machines.map(machineLane), ...gateLanes(gantt)];
  const lanes = new Map(heads.map((lane) => [lane.name, lane]));
  for (const { row, job, machine, isLast, setupStart, start, end, resumes, haystack } of pieces) {
    const lane = lanes.get(isByOrder ? row.job : machine);
    // Each field is named, as spreading the piece is slower.
    lane?.bars.push({
      row,
      job,
      machine,
      isLast,
      setupStart,
      start,
      end,
      resumes,
      haystack,
      lane,
      state: row.paused || !isLast ? "paused" : row.state,
      isAssumed: row.assumed,
      change: showsChanges && isLast ? row.change : "none",
      text: isByOrder ? `${row.operation} · ${machine}` : row.job,
      pinned: row.pinned,
    });
  }
  const rows = heads.flatMap((lane) => (lane.isOutside ? sideBySide(lane) : lane.capacity ? stackLoads(lane) : lane));
  const all = by === "centre" ? byCentre(rows, machines, unfolded) : rows;
  for (const [index, lane] of all.entries()) lane.index = index;
  return all;
}

/**
 * A subcontractor works on many orders at once, and gets a lane for each of them.
 * @param {Lane} whole
 */
function sideBySide(whole) {
  /** @type {Lane[]} */
  const lanes = [{ ...whole, bars: [] }];
  for (const bar of whole.bars) {
    bar.lane = lanes.find(({ bars }) => (bars.at(-1)?.end ?? -Infinity) <= bar.start) ?? { ...whole, bars: [] };
    if (!lanes.includes(bar.lane)) lanes.push(bar.lane);
    bar.lane.bars.push(bar);
  }
  return lanes;
}

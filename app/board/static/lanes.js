// Gantt data, sorted into the lanes of a chart.

import { stretchesOf } from "./shared/stretches.js";

const parsed = new WeakMap();

function tintOf(name) {
  let hash = 0;
  for (const letter of name) hash = (hash * 31 + letter.codePointAt(0)) % 9973;
  return `hsl(${(hash * 137.5) % 360} 55% 85%)`;
}

const periods = (list = []) => list.map(({ start, end }) => [Date.parse(start), end ? Date.parse(end) : Infinity]);

export function parse(gantt) {
  if (!parsed.has(gantt)) {
    const jobs = new Map(
      gantt.jobs.map(({ id, due, end, quantity, details }) => [
        id,
        {
          id,
          tint: tintOf(id),
          due: due && Date.parse(due),
          isLate: due && Date.parse(end) > Date.parse(due),
          quantity,
          details,
          about: Object.values(details ?? {}).join("\n"),
        },
      ]),
    );
    const bars = gantt.operations.flatMap((row) =>
      stretchesOf(row).map((stretch, index, all) => ({
        row,
        job: jobs.get(row.job),
        machine: stretch.machine,
        isLast: index === all.length - 1,
        setupStart: Date.parse(stretch.setup_start ?? stretch.start),
        start: Date.parse(stretch.start),
        end: Date.parse(stretch.end),
        haystack: `${row.job}\n${row.operation}\n${stretch.machine}\n${jobs.get(row.job).about}`.toLowerCase(),
      })),
    );
    parsed.set(gantt, { jobs, bars: bars.sort((one, other) => one.start - other.start) });
  }
  return parsed.get(gantt);
}

/** States follow `now`, since a stored version carries those of its own time. */
export function lanesOf(gantt, { by, isComparing, time: { now } }, showsChanges) {
  const { jobs, bars } = parse(gantt);
  const heads =
    by === "machine"
      ? gantt.machines.map((machine) => ({
          name: machine.id,
          isOutside: machine.outside || Boolean(machine.batch_capacity),
          closed: periods(machine.closed),
          down: periods(machine.down),
        }))
      : [...jobs.values()].map((job) => ({ name: job.id, closed: [], down: [], job }));
  const lanes = new Map(heads.map((head, index) => [head.name, { ...head, index, bars: [] }]));
  for (const bar of bars) {
    const { row } = bar;
    const lane = lanes.get(by === "machine" ? bar.machine : row.job);
    const hasBegun = row.state !== "planned" || bar.setupStart < now;
    lane.bars.push({
      row,
      job: bar.job,
      machine: bar.machine,
      isLast: bar.isLast,
      setupStart: bar.setupStart,
      start: bar.start,
      end: bar.end,
      haystack: bar.haystack,
      lane,
      state: row.paused || !bar.isLast ? "paused" : !hasBegun ? "planned" : bar.end <= now ? "done" : "running",
      change: showsChanges && bar.isLast ? row.change : "none",
      tint: isComparing ? null : bar.job.tint, // beside another chart, colour is kept for changes
      text: by === "machine" ? row.job : `${row.operation} · ${bar.machine}`,
      pinned: row.pinned,
    });
  }
  const all = [...lanes.values()].flatMap((lane) => (lane.isOutside ? sideBySide(lane) : lane));
  for (const [index, lane] of all.entries()) lane.index = index;
  return all;
}

/** A subcontractor works on many orders at once, and gets a lane for each of them. */
function sideBySide(whole) {
  const lanes = [{ ...whole, bars: [] }];
  for (const bar of whole.bars) {
    bar.lane = lanes.find(({ bars }) => !bars.length || bars.at(-1).end <= bar.start) ?? { ...whole, bars: [] };
    if (!lanes.includes(bar.lane)) lanes.push(bar.lane);
    bar.lane.bars.push(bar);
  }
  return lanes;
}

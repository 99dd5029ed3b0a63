// @ts-check
// Rows that hold several things, one above the other: the parts in an oven, and the machines of a work centre.

import { keyOf } from "../gantt/steps.js";

/**
 * Gives each part of a load the share of the row that it takes of the oven. What stays empty is room to spare.
 * @param {Lane} oven
 */
export function stackLoads(oven) {
  /** @type {Map<string, ChartBar[]>} */
  const loads = new Map();
  for (const bar of oven.bars) {
    const key = bar.row.load && bar.isLast ? keyOf(bar.row.load) : `${keyOf(bar.row)}\n${bar.start}`;
    loads.set(key, [...(loads.get(key) ?? []), bar]);
  }
  for (const load of loads.values()) {
    const filled = load.reduce((sum, bar) => sum + (bar.row.size ?? 1), 0);
    const room = Math.max(filled, oven.capacity ?? 0);
    let top = 1;
    for (const bar of load) {
      const share = (bar.row.size ?? 1) / room;
      top -= share;
      Object.assign(bar, { band: [top, share], load });
    }
  }
  return oven;
}

/**
 * A machine's work centre is its first group. One that is alone in its centre keeps its own row.
 * @param {Lane[]} lanes one or more for each machine
 * @param {Api.MachineView[]} machines
 * @param {Set<string>} unfolded
 * @returns {Lane[]}
 */
export function byCentre(lanes, machines, unfolded) {
  const centreOf = new Map(machines.map(({ id, groups }) => [id, groups[0] ?? id]));
  /** @type {Map<string, Lane[]>} */
  const centres = new Map();
  for (const lane of lanes) {
    const centre = centreOf.get(lane.name) ?? lane.name;
    centres.set(centre, [...(centres.get(centre) ?? []), lane]);
  }
  return [...centres].flatMap(([centre, parts]) => {
    if (parts.length === 1) return parts;
    const heading = { name: `▾ ${centre}`, centre, index: 0, bars: [], closed: [], down: [] };
    return unfolded.has(centre) ? [heading, ...parts] : [folded({ ...heading, name: `▸ ${centre}` }, parts)];
  });
}

/**
 * @param {Lane} lane
 * @param {Lane[]} parts
 * @returns {Lane}
 */
function folded(lane, parts) {
  for (const [number, part] of parts.entries()) {
    for (const bar of part.bars) {
      const [top, height] = bar.band ?? [0, 1];
      Object.assign(bar, { lane, band: [(number + top) / parts.length, height / parts.length], load: undefined });
    }
  }
  const bars = parts.flatMap((part) => part.bars).sort((one, other) => one.start - other.start);
  return Object.assign(lane, { parts, bars });
}

/**
 * Returns the top of a bar and its height, within a row of that height.
 * @param {Pick<ChartBar, "band">} bar
 * @param {number} laneHeight
 */
export function bandOf({ band = [0, 1] }, laneHeight) {
  const inset = laneHeight > 24 ? 4 : 2;
  const room = laneHeight - 2 * inset;
  return [inset + band[0] * room, band[1] * room];
}

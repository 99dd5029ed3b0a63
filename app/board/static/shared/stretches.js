// @ts-check
// Work that was paused is one operation in Gantt data, but has the machine in several stretches.

/**
 * Returns the times in which it has a machine, in order.
 * @param {GanttOperation} row
 * @returns {Stretch[]}
 */
export function stretchesOf(row) {
  const stretches = [];
  let { setup_start, start } = row;
  for (const pause of row.pauses ?? []) {
    stretches.push({ machine: pause.machine ?? row.machine, setup_start, start, end: pause.start });
    setup_start = pause.setup_start;
    start = pause.end;
  }
  return [...stretches, { machine: row.machine, setup_start, start, end: row.end }];
}

/**
 * Paused work stands in its machine's list where it goes on.
 * @param {GanttOperation} row
 */
export const lastStretchOf = (row) => stretchesOf(row)[row.pauses?.length ?? 0];

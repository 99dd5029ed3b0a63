// @ts-check
// Joins what a planner has typed with what a colleague has changed meanwhile.

/** @type {(one: unknown, other: unknown) => boolean} */
export const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
function hasFields(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Each field has the value of whoever changed it, and the planner's if both did. What the colleague removed is gone.
 * @type {(base: unknown, mine: unknown, theirs: unknown) => unknown}
 */
function merged(base, mine, theirs) {
  if (isSame(mine, base) || (base !== undefined && theirs === undefined)) return theirs;
  if (!hasFields(base) || !hasFields(mine) || !hasFields(theirs)) return mine;
  const keys = [...new Set([...Object.keys(theirs), ...Object.keys(mine)])];
  const fields = keys.map((key) => [key, merged(base[key], mine[key], theirs[key])]);
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
}

/** @type {(base: Plant, mine: Plant, theirs: Plant) => Plant} */
export function mergedPlant(base, mine, theirs) {
  const plant = /** @type {Plant} */ (structuredClone(merged(base, mine, theirs)));
  // One of the two may have removed a centre to which the other has added a machine.
  const centres = { ...base.centres, ...theirs.centres, ...mine.centres, ...plant.centres };
  plant.centres = Object.fromEntries(Object.values(plant.machines).map(({ centre }) => [centre, centres[centre]]));
  return plant;
}

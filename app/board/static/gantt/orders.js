// @ts-check
// How each order stands. Every view takes "late" and "at risk" from here, so that they agree.

export const AT_RISK_BELOW = 0.8; // An order's chance of being on time.
export const LIKELY_LATE_BELOW = 0.5;

/** @type {WeakMap<Api.Gantt, Map<string, Order>>} */
const known = new WeakMap();

/**
 * @param {Api.GanttJob & Concerns} job
 * @param {{isUnderWay: boolean, isBlocked: boolean}} work
 * @returns {Order}
 */
function orderOf(job, { isUnderWay, isBlocked }) {
  const lateness = job.cancelled ? Number.NaN : Date.parse(job.end ?? "") - Date.parse(job.due ?? "");
  if (job.cancelled) return { ...job, lateness, status: "cancelled" };
  if (!job.end) return { ...job, lateness, status: job.hold ? "on hold" : isBlocked ? "blocked" : "pending" };
  if (!isUnderWay) return { ...job, lateness, status: "done" };
  return { ...job, lateness, status: lateness > 0 ? "late" : "open" };
}

/** @type {(gantt: Api.Gantt) => (job: Api.GanttJob) => Concerns} */
function concernsIn({ operations, broken_waits }) {
  const awaited = operations.filter((row) => row.awaits && row.state === "running");
  const gates = new Map(awaited.reverse().map((row) => [row.job, row]));
  const unsure = new Set(operations.filter((row) => row.chance && row.state === "planned").map((row) => row.job));
  const brokenWaits = new Map(broken_waits.map(({ job, operation }) => [job, operation]));
  return ({ id, possible_steps }) => ({
    gate: gates.get(id),
    awaitsFindings: unsure.has(id) || possible_steps !== undefined,
    waitsTooLongAfter: brokenWaits.get(id),
  });
}

/** @param {Api.Gantt} gantt */
export function ordersIn(gantt) {
  let orders = known.get(gantt);
  if (!orders) {
    const underWay = new Set(gantt.operations.filter((row) => row.state !== "done").map((row) => row.job));
    const blocked = new Set(gantt.blocked.filter((row) => row.code !== "awaits_commit").map((row) => row.job));
    const workOf = (/** @type {string} */ id) => ({ isUnderWay: underWay.has(id), isBlocked: blocked.has(id) });
    const concernsOf = concernsIn(gantt);
    orders = new Map(gantt.jobs.map((job) => [job.id, orderOf({ ...job, ...concernsOf(job) }, workOf(job.id))]));
    known.set(gantt, orders);
  }
  return orders;
}

/**
 * @param {Api.Gantt} gantt
 * @param {Order["status"]} status
 */
export const ordersThatAre = (gantt, status) =>
  [...ordersIn(gantt).values()].filter((order) => order.status === status);

/** @param {Order} order */
export const isOpen = ({ status }) => status !== "done" && status !== "cancelled";

/** @param {Partial<Prospect> | undefined} prospect */
export const isAtRisk = (prospect) => (prospect?.on_time_chance ?? 1) < AT_RISK_BELOW;

/** @type {Record<Api.BlockedOperation["code"], (machines: string, materials: string) => string>} */
const BLOCKAGES = {
  awaits_commit: () => "waits for a commit to give it a new place",
  interrupted: (machines) => `was interrupted on ${machines}, and goes on when that runs again`,
  awaits_pieces: (machines) => `has begun on ${machines}, and waits there for the pieces of blocked work`,
  on_hold: () => "is on hold",
  too_large: () => "is too large for every oven",
  no_machine: (machines) => `needs ${machines}, which the shop does not have`,
  no_material: (_, materials) => `needs ${materials}, of which too little is in stock or on order`,
  max_wait: () => "is held back, as the step that must follow it in time is blocked",
  down: (machines) => `needs ${machines}, which is down`,
  awaits_blocked: () => "waits for blocked work",
  closed: (machines) => `needs ${machines}, which is never open and staffed for long enough`,
};

/** @param {Api.BlockedOperation} row */
export const blockageOf = ({ code, machines, materials = [] }) =>
  BLOCKAGES[code](machines.join(" or "), materials.join(" and "));

// The form for a rush order, real or as a what-if.

import { newEventId } from "./api.js";
import { $, ask, element, fillOptions, tableRow } from "./dom.js";
import { freshNow, state, tell } from "./store.js";

function addRow(operation = "", machine = undefined, duration = "") {
  const machines = element("select", { ariaLabel: "Machine" });
  fillOptions(
    machines,
    state.shop.machines.map((one) => [one.id]),
    machine,
  );
  const row = tableRow([
    element("input", { ariaLabel: "Operation", value: operation, required: true }),
    machines,
    element("input", { ariaLabel: "Duration", type: "number", min: 0, step: "any", value: duration, required: true }),
    element("button", { type: "button", ariaLabel: "Remove this row", onclick: () => row.remove() }, "×"),
  ]);
  $("#order tbody").append(row);
  return row;
}

function showRouting(job) {
  $("#order tbody").replaceChildren();
  if (!job) addRow("10");
  for (const step of job?.operations ?? [])
    for (const [machine, fixed] of Object.entries(step.machines))
      addRow(step.id, machine, fixed + (job.quantity ?? 0) * (step.per_unit?.[machine] ?? step.per_unit ?? 0));
}

/** Copied operations keep their rules; and their order of work, unless operations were added or removed. */
function readRouting(model) {
  const steps = new Map();
  for (const row of $("#order tbody").rows) {
    const [id, machine, duration] = [...row.querySelectorAll("input, select")].map((input) => input.value);
    const machines = steps.get(id) ?? steps.set(id, new Map()).get(id);
    if (machines.has(machine)) throw new Error(`Operation ${id} has machine ${machine} on two rows.`);
    machines.set(machine, Number(duration));
  }
  const isSame = model?.operations.length === steps.size && model.operations.every((step) => steps.has(step.id));
  return [...steps].map(([id, machines]) => {
    const { family, pausable, needs, wait, pass_on, after } = model?.operations.find((step) => step.id === id) ?? {};
    const ownAfter = isSame ? after.filter((name) => typeof name === "string") : undefined;
    return { id, machines: Object.fromEntries(machines), family, pausable, needs, wait, pass_on, after: ownAfter };
  });
}

export async function openOrder(isWhatIf) {
  const [id, now] = [newEventId(), await freshNow()];
  const model = (fields) => state.shop.jobs.find((job) => job.id === fields.routing.value);
  $("#order form").reset();
  $("#order-title").textContent = isWhatIf ? "When could we deliver this?" : "Rush order";
  $("#duration-heading").textContent = `Duration, ${state.shop.time_unit}s`;
  const fields = ask("#order", async () => {
    const job = { id: fields.job.value.trim(), due: fields.due.value || null, weight: Number(fields.weight.value) };
    // An event moves the clock to its time, so on a real-time shop an order yet to come is sent now, with a release.
    const isYetToCome = state.shop.clock === "wall" && fields.at.value > now;
    const [at, release] = isYetToCome ? [state.shop.now, fields.at.value] : [fields.at.value, null];
    const jobs = [{ ...job, release, operations: readRouting(model(fields)) }];
    await tell({
      id,
      type: "job_insertion",
      at,
      jobs,
      what_if: isWhatIf,
      solve: { objective: fields.objective.value },
    });
  });
  fillOptions(fields.routing, [["", "no job: type it below"], ...state.shop.jobs.map((job) => [job.id])], "");
  fields.at.value = now.slice(0, 16);
  fields.routing.onchange = () => showRouting(model(fields));
  const usual = (fields.objective.value = state.shop.defaults.objective ?? "makespan");
  fields.due.onchange = () => (fields.objective.value = fields.due.value ? "weighted_tardiness" : usual);
  $("#add-row").onclick = () => $("input", addRow()).focus();
  showRouting();
}

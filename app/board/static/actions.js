// The smaller dialogs: breakdown, pin, commit, export and history.

import * as api from "./api.js";
import { view } from "./charts.js";
import { $, ask, element, fillOptions, notify, tableRow } from "./dom.js";
import { freshNow, openShop, runPath, shopPath, showVersion, state, tell } from "./store.js";
import { causeText, sentence } from "./words.js";

const VERSIONS_A_PAGE = 50;
const sameAim = () => ({ objective: $("#again").elements.objective.value });

export async function openBreakdown() {
  const [id, now] = [api.newEventId(), await freshNow()];
  $("#breakdown form").reset();
  const fields = ask("#breakdown", async ({ type, machine, at, until, what_if }) => {
    const estimate = until.value && !until.disabled ? { until: until.value } : {};
    await tell({
      id,
      type: type.value,
      machine: machine.value,
      at: at.value,
      what_if: what_if.checked,
      solve: sameAim(),
      ...estimate,
    });
  });
  fillOptions(
    fields.machine,
    state.shop.machines.map((machine) => [machine.id]),
  );
  fields.at.value = now.slice(0, 16);
  fields.type.onchange = () => (fields.until.disabled = fields.type.value === "machine_up");
  fields.type.onchange();
}

export function openPin() {
  const { row, start } = view.selected;
  const [id, at] = [api.newEventId(), state.shop.now];
  const operation = state.shop.jobs
    .find((job) => job.id === row.job)
    ?.operations.find((step) => step.id === row.operation);
  if (!operation) return notify(`${row.job} is not an open order of this shop, so it cannot be pinned.`);
  $("#pin form").reset();
  $("#pin-title").textContent = `Pin ${row.job}, ${row.operation}`;
  const fields = ask("#pin", async ({ machine, fixed }) => {
    const place = { machine: machine.value, start: fixed.checked ? fields.start.value : null };
    await tell({ id, type: "pin", at, job: row.job, operation: row.operation, solve: sameAim(), ...place });
  });
  fillOptions(
    fields.machine,
    Object.keys(operation.machines).map((machine) => [machine]),
    row.machine,
  );
  fields.start.value = state.time.wall(start);
  fields.start.oninput = () => (fields.fixed.checked = true);
}

export function unpin() {
  const { job, operation } = view.selected.row;
  return tell({ id: api.newEventId(), type: "unpin", at: state.shop.now, job, operation, solve: sameAim() });
}

export function openCommit() {
  const path = `${runPath()}/alternatives/${state.shown.id}/commit`;
  $("#commit-sentence").textContent = `${sentence(state.shown)}.`;
  ask("#commit", async () => {
    try {
      notify(`Committed. The shop now runs on version ${(await api.post(path)).version}.`);
    } catch (error) {
      if (error.status !== 409) throw error;
      return explainConflict(error, await api.get(runPath()));
    }
    await openShop(state.shop.id);
  });
}

function explainConflict(problem, run) {
  $("#commit").close();
  $("#conflict-text").textContent = run.committed
    ? "Someone else chose a schedule a moment before you."
    : problem.message.startsWith("the floor has moved on")
      ? "While you were choosing, work began that this alternative would have moved. Reshop has started a fresh search from where the floor is now."
      : "Something changed while you were choosing, such as another order or a breakdown. These alternatives are out of date, and no order is lost.";
  $("#conflict-detail").textContent = problem.message.split("; see")[0];
  ask("#conflict", () => openShop(state.shop.id, problem.run));
}

export function openExport() {
  const { oldVersion, shown, schedule } = state;
  const version = oldVersion ?? (shown ? null : schedule);
  if (!version && !shown) return notify("There is no schedule to export yet.");
  const path = version
    ? `${shopPath()}/schedule/export?version=${version.version}&`
    : `${runPath()}/alternatives/${shown.id}/export?`;
  $("#export-title").textContent = version ? `Export version ${version.version}` : "Export the picked alternative";
  ask("#export", ({ form }) => api.download(path + form.value));
}

export async function openHistory() {
  const entry = ({ version, at, by, cause }) => {
    const onclick = () =>
      showVersion(version).then(
        () => $("#history").close(),
        (error) => notify(error.message),
      );
    const button = element("button", { type: "button", ariaLabel: `Show version ${version}`, onclick }, "Show");
    return tableRow([version, `${state.time.day(at)} ${state.time.clock(at)}`, by ?? "", causeText(cause), button]);
  };
  let newest = state.shop.version;
  const addPage = async () => {
    const after = Math.max(0, newest - VERSIONS_A_PAGE);
    const { versions } = await api.get(`${shopPath()}/versions?after=${after}&limit=${Math.max(1, newest - after)}`);
    $("#history tbody").append(...versions.reverse().map(entry));
    newest = after;
    $("#older").hidden = !after;
  };
  $("#history tbody").replaceChildren();
  $("#older").onclick = () => addPage().catch((error) => notify(error.message));
  await addPage();
  $("#history").showModal();
}

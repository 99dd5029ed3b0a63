// Importing a spreadsheet. The service checks it first, and what is then sent is exactly what was previewed.

import * as api from "./api.js";
import { $, ask, element, fillOptions, showErrors, tableRow } from "./dom.js";
import { count, span } from "./format.js";
import { freshNow, loadShops, may, openShop, shopPath, state, tell } from "./store.js";

const PREVIEW_ROWS = 6;
const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

const values = (fields, ...names) => Object.fromEntries(names.map((name) => [name, fields[name].value]));

async function check(fields, event) {
  const [file] = fields.file.files;
  const reading = { preview: true, ...values(fields, "decimal", "date_order", "encoding", "sheet") };
  if (fields.kind.value === "jobs") return api.upload(`${shopPath()}/events/import`, file, { ...reading, ...event });
  const fallbacks = { default_id: file.name.replace(/\.\w+$/, ""), default_timezone: OWN_ZONE, default_clock: "wall" };
  return api.upload("shops/import", file, {
    ...reading,
    ...fallbacks,
    ...values(fields, "id", "start", "timezone", "time_unit", "clock"),
  });
}

function planForDueDates({ request, notes }) {
  if (!request.machines || request.defaults?.objective || !request.jobs.some((job) => job.due)) return;
  request.defaults = { objective: "weighted_tardiness", stability: "sequence", ...request.defaults };
  notes.push("The orders have due dates, so Reshop will aim for the least lateness.");
}

function showPreview({ request, notes }) {
  const steps = request.jobs.flatMap((job) => job.operations.map((step) => ({ job, step })));
  const size = `${count(request.jobs.length, "job")} with ${count(steps.length, "operation")}`;
  const plan = request.schedule ? "Its start times are kept" : "Reshop will plan it";
  const summary = request.machines
    ? `Shop ${request.id}: ${size} on ${count(request.machines.length, "machine")}, in ${request.timezone}. ${plan}.`
    : `${size}.`;
  const ways = (step) =>
    Object.entries(step.machines).map(([machine, duration]) => `${machine} (${span(1000 * duration.slice(2, -1))})`);
  const rows = steps
    .slice(0, PREVIEW_ROWS)
    .map(({ job, step }) =>
      tableRow([job.id, step.id, ways(step).join(" or "), job.due?.slice(0, 16).replace("T", " ") ?? ""]),
    );
  $("#preview").replaceChildren(
    element("strong", {}, summary),
    element("ul", { className: "warnings" }, ...notes.map((note) => element("li", {}, note))),
    element("table", {}, tableRow(["Job", "Operation", "Machines", "Due"], "th"), ...rows),
  );
}

export async function openImport() {
  const form = $("#import form");
  const event = state.shop && {
    id: api.newEventId(),
    at: await freshNow(),
    objective: $("#again").elements.objective.value,
  };
  let [previewed, turn] = [null, 0];
  form.reset();
  const fields = ask("#import", async () => {
    if (!previewed.machines) return tell(previewed);
    const shop = await api.post("shops", previewed);
    await loadShops();
    await openShop(shop.id);
  });
  fillOptions(
    fields.kind,
    [state.shop && ["jobs", `new orders for ${state.shop.id}`], may("admin") && ["shop", "a new shop"]].filter(Boolean),
    "jobs",
  );
  fillOptions(
    fields.timezone,
    [["", `as in the file, or ${OWN_ZONE}`], ["UTC"], ...Intl.supportedValuesOf("timeZone").map((zone) => [zone])],
    "",
  );
  form.onchange = async () => {
    const mine = ++turn;
    fields.forShop.hidden = fields.kind.value !== "shop";
    fields.confirm.disabled = true;
    showErrors(form, null);
    $("#preview").replaceChildren(...(fields.file.files.length ? ["Reading…"] : []));
    if (!fields.file.files.length) return;
    const reply = await check(fields, event).catch((error) => error);
    if (mine !== turn) return;
    if (reply instanceof Error) {
      $("#preview").replaceChildren("Nothing was imported. Mend these, save, and choose the file again:");
      $("details", form).open ||= /option `/.test(reply.causes + reply.message);
      return showErrors(form, reply);
    }
    planForDueDates(reply);
    [previewed, fields.confirm.disabled] = [reply.request, false];
    showPreview(reply);
  };
  fields.file.onclick = () => {
    fields.file.value = ""; // or choosing the mended file again would count as no change
    form.onchange();
  };
  form.onchange();
}

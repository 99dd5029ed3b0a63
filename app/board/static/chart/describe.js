// @ts-check
// What a bar stands for, in lines of text.

import { peopleOf } from "../gantt/steps.js";
import { useText } from "../words/materials.js";
import { detailLabel, figure, percent, stepName } from "../words/phrases.js";
import { span } from "../words/time.js";

/** @type {(bar: ChartBar, time: ShopTime) => string} */
function changeOf({ change, row, start }, time) {
  if (change === "new") return "New";
  if (change === "none" || !row.previous_start) return "";
  if (change === "moved") return `Moved from ${row.previous_machine}, ${time.moment(row.previous_start)}`;
  const shift = start - Date.parse(row.previous_start);
  return `Shifted ${span(Math.abs(shift))} ${shift > 0 ? "later" : "earlier"}`;
}

/** @type {(bar: ChartBar, time: ShopTime) => string[]} */
export function describe(bar, time) {
  const { row, job } = bar;
  const { moment } = time;
  const pause = bar.isLast && row.pauses?.at(-1);
  const standing = job.isLate ? ", and late" : bar.risk === "at risk" ? ", and at risk" : "";
  const awaited = [...new Set(row.after?.map((step) => step.job).filter((other) => other !== row.job))];
  const quantity = row.quantity ?? job.quantity;
  const lines = [
    `${stepName(row)}, ${row.awaits ? `awaits ${row.awaits}` : `on ${bar.machine}`}`,
    `${moment(bar.start)} to ${moment(bar.end)}, ${bar.isAssumed ? "assumed " : ""}${bar.state}`,
    bar.setupStart < bar.start && `Changeover from ${moment(bar.setupStart)}`,
    pause && `The rest, after a pause at ${moment(pause.start)}`,
    changeOf(bar, time),
    row.setup && `Its setup takes the first ${time.amount(row.setup)}`,
    row.needs && `Needs ${row.needs.map((need) => need.resource).join(", ")}`,
    row.skills && `Skills: ${row.skills.map((need) => need.skill).join(", ")}`,
    row.who?.length && `Who: ${peopleOf(row).join(", ")}`,
    ...(row.uses ?? []).map((use) => `Uses ${useText(use, time)}`),
    row.load && `Takes ${row.size} of the oven`,
    row.pinned && `Pinned to its ${row.pinned}`,
    job.due && `Order due ${moment(job.due)}${standing}`,
    row.planned && `Was planned on ${row.planned.machine}, ${moment(row.planned.start)} to ${moment(row.planned.end)}`,
    awaited.length && `Waits for ${awaited.join(", ")}`,
    row.chance && `It may not be needed: its chance is ${percent(row.chance)}`,
    row.max_wait !== undefined && `What follows must start within ${time.amount(row.max_wait)}`,
    row.family && `Family ${row.family}`,
    ...Object.entries(row.attributes ?? {}).map(([name, value]) => `${name}: ${value}`),
    quantity !== undefined && `Quantity ${figure(quantity)}`,
    row.scrap && `Scrap ${row.scrap}`,
    ...Object.entries({ ...job.details, ...row.details }).map(([name, text]) => `${detailLabel(name)}: ${text}`),
  ];
  return lines.flatMap((line) => (line ? String(line) : []));
}

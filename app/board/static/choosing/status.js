// @ts-check
// How the search stands, and why what is on offer is no longer what it was.

import { reasonFor } from "../words/messages.js";
import { whoWas } from "../words/phrases.js";
import { MINUTE } from "../words/time.js";

const LONG_AGO = 30 * MINUTE;
const AGED = "These were worked out a while ago, and work may have slipped since. Solve again for fresh figures.";

/** @type {(store: ShopStore) => [title: string, text: string]} */
export function statusOf({ choice, shop, time }) {
  if (!choice) return ["No alternatives to choose from", "A rush order, a change or Solve again brings some up."];
  const { run } = choice;
  const title = run.what_if ? "What if…" : shop.version ? "Choose a schedule" : "Planning the shop";
  if (run.status === "queued") return [title, "Waiting for the solver. On its first start it needs up to a minute."];
  if (run.status === "running") return [title, "Searching. These are the best so far."];
  if (run.status === "failed") return ["The search failed", `No order is lost: solve again. The cause: ${run.error}.`];
  if (choice.isExpired) return ["These alternatives have expired", "Solve again."];
  if (!choice.listing) return [title, "Reading the alternatives…"];
  if (!choice.alternatives.length) return ["The search was stopped", "Solve again."];
  if (run.status === "cancelled") return [title, "The search was stopped, so these have no chances or safe dates."];
  if (run.what_if) return [title, "Only a question: the plan is untouched."];
  const planned = `Planned from ${time.moment(run.effective_at)}.`;
  return [
    title,
    Date.parse(run.decide_by) > time.now ? `${planned} Decide by ${time.moment(run.decide_by)}.` : planned,
  ];
}

/** @param {import("../state/quote.js").Quote} quote */
function quoteCautions({ refusal, isOutOfDate, wasAskedAgain }) {
  if (refusal) return [`This quote no longer holds, and cannot be asked again. ${reasonFor(refusal)}`];
  if (isOutOfDate) return ["The shop has moved on, so this is out of date. It is being asked again."];
  return wasAskedAgain ? ["The shop has moved on, so this was worked out again."] : [];
}

/** @type {(store: ShopStore) => string[]} */
export function cautionsOf({ live, quote, time }) {
  if (quote.choice) return quoteCautions(quote);
  if (!live) return [];
  const { event, by, decide_by } = live.run;
  const cause = event ? "The shop has changed" : `${whoWas(by)} has solved again`;
  const lostPick = `${cause}, and what you had picked is no longer on offer. ★ is picked instead.`;
  const hasAged = !live.isBusy && time.now > Date.parse(decide_by) + LONG_AGO;
  return [...(live.hasLostAPick ? [lostPick] : []), ...(hasAged ? [AGED] : [])];
}

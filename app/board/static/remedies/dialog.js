// @ts-check
// "How to save it": asks for remedies, shows the search's progress, and offers each remedy for a preview.

import * as api from "../api.js";
import { openChange } from "../changes/apply.js";
import { $, element, showErrors } from "../dom.js";
import { board, guarded } from "../shared/board.js";
import { asSentence } from "../shared/plain.js";
import { isBusy, shopPath } from "../store.js";
import { explanation } from "../views/reason.js";
import { MOST_LISTED, overtimeOf, sentenceOf, titleOf } from "./sentences.js";

const POLL_SECONDS = 0.3;
let turn = 0; // The answer to an earlier question is dropped.

/** @param {PromisedDate} promise */
function whyNot({ job, reason }) {
  const due = board.schedule?.gantt.jobs.find(({ id }) => id === job)?.due;
  const summary =
    due && Date.parse(due) <= board.time.now
      ? `Nothing can save ${job}, as it was due ${board.time.moment(due)}. What does it still wait for?`
      : `Nothing was found that saves ${job}. Why?`;
  return element("details", {}, element("summary", {}, summary), ...explanation(reason));
}

/** @param {Remedy} remedy */
function particulars(remedy) {
  const overtime = overtimeOf(remedy).map((text) => element("li", {}, text));
  const all = element("details", {}, element("summary", {}, "All of the overtime"), element("ul", {}, ...overtime));
  const lost = remedy.promises.filter((promise) => !promise.can_be_saved && promise.reason.chain.length);
  return [...(overtime.length > MOST_LISTED ? [all] : []), ...lost.map(whyNot)];
}

/**
 * @param {Remedy} remedy
 * @param {boolean} isForAll
 */
function offer(remedy, isForAll) {
  const title = titleOf(remedy);
  const sentence = sentenceOf(remedy, isForAll);
  const onclick = guarded(() => {
    $("#remedies").close();
    return openChange(() => ({
      title,
      hint: sentence,
      fields: [],
      event: () => ({ type: "remedy", events: remedy.events }),
    }));
  });
  const preview = element("button", { type: "button", ariaLabel: `Preview: ${title}`, onclick }, "Preview");
  const words = element("div", {}, element("h3", {}, title), element("p", {}, sentence), ...particulars(remedy));
  return element("li", { className: remedy.newly_late.length ? "costly" : "" }, words, preview);
}

/**
 * Returns nothing if the planner has stopped waiting, and then cancels the search.
 * @param {string | undefined} job
 * @param {() => boolean} isWanted
 * @returns {Promise<{remedies: Remedy[], notes: string[]} | undefined>}
 */
async function search(job, isWanted) {
  const shop = shopPath();
  let run = await api.post(`${shop}/remedies`, job === undefined ? {} : { jobs: [job] });
  const path = `${shop}/runs/${run.id}`;
  while (isBusy(run)) {
    if (!isWanted()) {
      await api.post(`${path}/cancel`).catch(() => null); // It may have ended by itself.
      return undefined;
    }
    $("#remedies progress").value = run.progress;
    run = await api.get(`${path}?wait=${POLL_SECONDS}`);
  }
  if (run.status !== "done") throw new Error(`The search has stopped${run.error ? `: ${run.error}` : ""}. Try again.`);
  return api.get(`${path}/remedies`);
}

/**
 * @param {boolean} isSearching
 * @param {string} status
 */
function showState(isSearching, status) {
  $("#remedies progress").hidden = !isSearching;
  $("#remedies [role=status]").textContent = status;
  $("#remedies [data-close]").textContent = isSearching ? "Stop" : "Close";
}

/** @param {string} [job] with none, it is for all late orders */
export async function openRemedies(job) {
  turn += 1;
  const mine = turn;
  const dialog = $("#remedies");
  const isWanted = () => dialog.open && mine === turn;
  $("#remedies-title").textContent = job === undefined ? "How to save the late orders" : `How to save ${job}`;
  $("#offers").replaceChildren();
  showErrors(dialog, null);
  showState(true, "Trying other priorities, overtime and splits…");
  dialog.showModal();
  try {
    const found = await search(job, isWanted);
    if (!found || !isWanted()) return;
    const notes = found.notes.map(asSentence);
    const assurance = found.remedies.length
      ? ["Each was planned and checked. Nothing changes until you apply one."]
      : [];
    showState(false, [...notes, ...assurance].join(" "));
    $("#offers").replaceChildren(...found.remedies.map((remedy) => offer(remedy, job === undefined)));
  } catch (error) {
    if (!isWanted()) return;
    showState(false, "");
    showErrors(dialog, error);
  }
}

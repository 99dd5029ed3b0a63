// The smaller dialogs: commit, export and history.

import * as api from "./api.js";
import { openUndo } from "./changes/apply.js";
import { remember } from "./changes/undo.js";
import { sentence } from "./choosing/outcome.js";
import { $, ask, element, notify, tableRow } from "./dom.js";
import { asSentence, inPlainWords } from "./shared/plain.js";
import { may, openShop, runPath, shopPath, showVersion, state } from "./store.js";
import { showView } from "./views/tabs.js";
import { causeText } from "./words.js";

const VERSIONS_A_PAGE = 50;

export function openCommit() {
  const path = `${runPath()}/alternatives/${state.shown.id}/commit`;
  $("#commit-sentence").textContent = sentence(state.shown);
  ask("#commit", async () => {
    let version, warnings;
    try {
      ({ version, warnings } = await api.post(path, { adapt: true }));
    } catch (error) {
      if (error.status !== 409) throw error;
      return explainConflict(error);
    }
    remember(state.shop.id, { label: `the commit of version ${version}`, target: { version } });
    await openShop(state.shop.id);
    const notes = warnings.map((warning) => ` ${asSentence(warning)}`);
    notify(`Committed. The shop now runs on version ${version}.${notes.join("")}`);
  });
}

function explainConflict(problem) {
  $("#commit").close();
  $("#conflict-text").textContent =
    {
      "already-committed": "Someone else chose a schedule a moment before you.",
      "commit-retracted": "This choice was committed, and that was undone. Search again to choose anew.",
    }[problem.kind] ??
    "Something changed while you were choosing, such as another order or a breakdown. These alternatives are out of date, and no order is lost.";
  $("#conflict-detail").textContent = inPlainWords(problem.message);
  ask("#conflict", () => openShop(state.shop.id, problem.run));
}

export function openExport() {
  const { oldVersion, shown, schedule } = state;
  const version = oldVersion ?? (shown ? null : schedule);
  if (!version && !shown) return notify("There is no schedule to export yet.");
  const path = version
    ? `${shopPath()}/schedule/export?${oldVersion ? `version=${version.version}&` : ""}`
    : `${runPath()}/alternatives/${shown.id}/export?`;
  $("#export-title").textContent = version ? `Export version ${version.version}` : "Export the picked alternative";
  ask("#export", ({ form }) => api.download(path + form.value));
}

export async function openHistory() {
  const entry = ({ version, at, by, cause, retracted_by }) => {
    const onclick = () =>
      showVersion(version).then(
        () => {
          $("#history").close();
          showView("plan");
        },
        (error) => notify(error.message),
      );
    const button = element("button", { type: "button", ariaLabel: `Show version ${version}`, onclick }, "Show");
    const buttons = element("span", {}, button);
    const isCommit = cause.type === "commit";
    if (version > 1 && !retracted_by && may(isCommit ? "planner" : "mes")) {
      const deed = { label: causeText(cause), target: isCommit ? { version } : { event: cause.event } };
      const takeBack = () => {
        $("#history").close();
        openUndo(deed).catch((error) => notify(error.message));
      };
      const ariaLabel = `Take back version ${version}`;
      buttons.append(element("button", { type: "button", ariaLabel, onclick: takeBack }, "Take back"));
    }
    const what = causeText(cause) + (retracted_by ? " (taken back)" : "");
    return tableRow([version, `${state.time.day(at)} ${state.time.clock(at)}`, by ?? "", what, buttons]);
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

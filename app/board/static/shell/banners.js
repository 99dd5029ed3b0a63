// @ts-check
// Says what the planner's last action came to, and why the board or the plan may be behind.

import { html, nothing } from "../lit.js";
import { button } from "../ui/controls.js";
import { reasonFor } from "../words/messages.js";

/** @type {Record<string, string>} */
const CONNECTIONS = { sql: "database", folder: "folder", mqtt: "broker" };

/**
 * @param {Api.ConnectionView} connection
 * @param {ShopTime} time
 */
function failure({ role, kind, last_good, error }, time) {
  const when = last_good && time.moment(last_good);
  if (role === "target") {
    return `The plan does not reach the ${CONNECTIONS[kind]}: ${error}. ${when ? `It last did ${when}.` : "It never has."}`;
  }
  const good = `good ${kind === "mqtt" ? "event" : "list"}`;
  return `From the ${CONNECTIONS[kind]}: ${error}. ${when ? `The last ${good} came ${when}.` : `No ${good} has come yet.`}`;
}

/** @param {unknown} trouble */
const outOfTouch = (trouble) =>
  html`<div id="trouble" class="banner" role="alert">What you see may be out of date. ${reasonFor(trouble)}</div>`;

/** @param {Board} board */
export function banners(board) {
  const { trouble, pulse, time } = board.store;
  const failing = (pulse?.failing_connections ?? []).map((one) => html`<p>${failure(one, time)}</p>`);
  return html`
    ${trouble ? outOfTouch(trouble) : nothing}
    <div id="notice" class="banner" role="alert" ?hidden=${!board.notice}>
      <span>${board.notice}</span>${button("Dismiss", () => board.say(""))}
    </div>
    <div id="connections" role="status" ?hidden=${!failing.length}>${failing}</div>`;
}

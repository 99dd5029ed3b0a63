// @ts-check
// Why an order ends when it does.

import { html } from "../lit.js";
import { stepName } from "../words/phrases.js";
import { roughly, span } from "../words/time.js";

const MOST_CAUSES = 6;

/** @type {(link: Api.ChainLink, job: string) => {cause: string, text: string}} in sum, and by itself */
function wordsFor(link, job) {
  const { job: whose, operation, machine, resource, skill, material, source } = link;
  const wanted = skill ? `someone with the skill ${resource}` : resource;
  const supply = source?.id
    ? `${material} from ${source.id}`
    : `${material}${source?.kind === "to_buy" ? ", which is still to be bought" : ""}`;
  const words = {
    operation: [whose === job ? "its own work" : `other orders on ${machine}`, `${stepName(link)}, runs on ${machine}`],
    changeover: ["changeovers", `${machine} changes over for ${whose}`],
    closed: ["closed hours", `${machine} is closed`],
    down: [`the breakdown of ${machine}`, `${machine} is down`],
    release: ["waiting for a release date", `${whose} is not released yet`],
    pinned: ["waiting for a pinned start", `${whose} waits for its pinned start`],
    resource: [`waiting for ${wanted}`, `${whose} waits for ${wanted}`],
    load: [`waiting for ${whose}, to share a load in ${machine}`, `the load in ${machine} waits for ${whose}`],
    material: [`waiting for ${supply}`, `${whose} waits for ${supply}`],
    wait: ["cooling or drying", `${whose} rests after ${operation}`],
    max_wait: ["holding back for a longest wait", `${stepName(link)}, waits until the next step can follow in time`],
    gate: [`waiting for ${link.awaits}`, `${whose} waits for ${link.awaits}`],
    transport: ["transport", `${whose} is on its way to ${machine}`],
    held: ["waiting for a planned start", `${whose} waits for its planned start`],
    paused: ["a pause", `${stepName(link)}, is paused`],
  };
  const [cause, text] = words[link.kind];
  return { cause, text };
}

/**
 * Says where the time goes between now and the order's end.
 * @type {(reason: Api.Reason, time: ShopTime) => unknown}
 */
export function explanation({ job, chain, bottleneck, earlier_links }, time) {
  /** @type {Map<string, number>} */
  const times = new Map();
  for (const link of chain) {
    const { cause } = wordsFor(link, job);
    const length = Date.parse(link.end) - Math.max(Date.parse(link.start), time.now);
    if (length > 0) times.set(cause, (times.get(cause) ?? 0) + length);
  }
  const causes = [...times].sort((one, other) => other[1] - one[1]);
  if (causes.length > MOST_CAUSES) {
    const rest = causes.splice(MOST_CAUSES - 1);
    causes.push([`${rest.length} smaller causes`, rest.reduce((sum, [, length]) => sum + length, 0)]);
  }
  const since = earlier_links ? `From ${time.moment(chain[0].start)} on` : "From now on";
  const line = (/** @type {Api.ChainLink} */ link) =>
    html`<li>${time.moment(link.start)}: ${wordsFor(link, job).text} (${span(Date.parse(link.end) - Date.parse(link.start))})</li>`;
  return html`
    <p>${bottleneck ? `Its bottleneck is ${bottleneck}. ` : ""}${since}, the time goes to:</p>
    <ul>${causes.map(([cause, length]) => html`<li>${roughly(length)}: ${cause}</li>`)}</ul>
    <details><summary>The whole chain</summary><ol start=${earlier_links + 1}>${chain.map(line)}</ol></details>`;
}

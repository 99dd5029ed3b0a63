// @ts-check
// Why an order ends when it does.

import { element } from "../dom.js";
import { board } from "../shared/board.js";
import { roughly } from "../shared/phrases.js";
import { linkText } from "../words.js";

const MOST_CAUSES = 6;

/**
 * @param {Link} link
 * @param {string} job
 */
function causeOf({ kind, job: whose, machine, resource, skill }, job) {
  /** @type {Record<string, string>} */
  const causes = {
    operation: whose === job ? "its own work" : `other orders on ${machine}`,
    changeover: "changeovers",
    closed: "closed hours",
    down: `the breakdown of ${machine}`,
    release: "waiting for a release date",
    pinned: "waiting for a pinned start",
    resource: `waiting for ${skill ? `someone with the skill ${resource}` : resource}`,
    load: `waiting for ${whose}, to share a load in ${machine}`,
    wait: "cooling or drying",
    transport: "transport",
    held: "waiting for a planned start",
    paused: "a pause",
  };
  return causes[kind];
}

/** @param {Reason} reason where the time goes between now and its end */
export function explanation({ job, chain, bottleneck, earlier_links }) {
  /** @type {Map<string, number>} */
  const times = new Map();
  for (const link of chain) {
    const length = Date.parse(link.end) - Math.max(Date.parse(link.start), board.time.now);
    times.set(causeOf(link, job), (times.get(causeOf(link, job)) ?? 0) + length);
  }
  const causes = [...times].sort((one, other) => other[1] - one[1]);
  if (causes.length > MOST_CAUSES) {
    const rest = causes.splice(MOST_CAUSES - 1);
    causes.push([`${rest.length} smaller causes`, rest.reduce((sum, [, length]) => sum + length, 0)]);
  }
  const since = earlier_links ? `From ${board.time.moment(chain[0].start)} on` : "From now on";
  const links = element("ol", { start: earlier_links + 1 }, ...chain.map((link) => element("li", {}, linkText(link))));
  return [
    element("p", {}, bottleneck ? `Its bottleneck is ${bottleneck}. ` : "", `${since}, the time goes to:`),
    element("ul", {}, ...causes.map(([cause, length]) => element("li", {}, `${roughly(length)}: ${cause}`))),
    element("details", {}, element("summary", {}, "The whole chain"), links),
  ];
}

// @ts-check
// Why a machine should take a step next, by the service's codes.

/** @type {Record<string, (values: Values, time: ShopTime) => string>} */
export const REASONS = {
  next_on_the_list: (it) => `${it.job} is next on this list.`,
  first_that_can_start: (it) => `${it.job} first: ${it.passed} is ahead of it on this list, but cannot start now.`,
  waits_at_another_machine: (it) => `${it.job} is waiting at ${it.machine}, and nothing on this list can start now.`,
  pinned: (it) => `${it.job} first: a pinned start of ${it.pinned} depends on it.`,
  frozen: (it) => `${it.job} first: the next hours of this list are frozen.`,
  wait_runs_out: (it, time) => `${it.job} first: it must start by ${time.moment(it.until)}.`,
  likelier_on_time: (it, time) =>
    `${it.job} first: it is due ${time.moment(it.due)}, and likelier to be on time if it goes before ${it.passed}.`,
  more_pressing: (it, time) =>
    `${it.job} first: it is due ${time.moment(it.due)}, and ${it.passed} can better afford to wait.`,
  saves_a_changeover: (it) =>
    `${it.job} first: it needs less changeover than ${it.passed}, which gains time for ${it.helped}.`,
  gains_time: (it) => `${it.job} before ${it.passed}: that is likely to gain time for ${it.helped}.`,
};

/** @type {(reason: Api.Message, time: ShopTime) => string} */
export const whyText = ({ code, text, values }, time) =>
  Object.hasOwn(REASONS, code) ? REASONS[code](values, time) : text;

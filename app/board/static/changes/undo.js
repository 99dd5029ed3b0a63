// @ts-check
// What this tab has done to each shop, so that it can be taken back, the last first.

/** @typedef {{event: string} | {version: number}} Target what a retraction names */
/** @typedef {{label: string, target: Target}} Deed */

const REMEMBERED = 50;

/**
 * @param {string} shop
 * @returns {Deed[]}
 */
const deeds = (shop) => JSON.parse(sessionStorage.getItem(`done ${shop}`) ?? "[]");

/**
 * @param {string} shop
 * @param {Deed[]} list
 */
const keep = (shop, list) => sessionStorage.setItem(`done ${shop}`, JSON.stringify(list.slice(-REMEMBERED)));

/** @param {string} shop */
export const lastDeed = (shop) => deeds(shop).at(-1);

/**
 * @param {string} shop
 * @param {Target} target
 */
export function forget(shop, target) {
  const others = deeds(shop).filter((deed) => JSON.stringify(deed.target) !== JSON.stringify(target));
  keep(shop, others);
}

/**
 * @param {string} shop
 * @param {Deed} deed
 */
export function remember(shop, deed) {
  forget(shop, deed.target);
  keep(shop, [...deeds(shop), deed]);
}

/**
 * @param {Deed} deed
 * @returns {Change}
 */
export const takingBack = ({ label, target }) => ({
  title: `Undo: ${label}`,
  hint: "The shop becomes what it would be without it. What came later stays.",
  confirm: "Undo",
  fields: [],
  event: () => ({ type: "retraction", ...target }),
});

/**
 * An undo that can never succeed must not hide the deeds before it.
 * @param {string} shop
 * @param {Deed} deed
 */
export const forgetIfRefused = (shop, deed) => (/** @type {Error & {status?: number}} */ problem) => {
  if (problem.status === 422) forget(shop, deed.target);
};

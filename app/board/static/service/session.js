// @ts-check
// Who has signed in, and which shops they see.

import { request } from "./http.js";

/** @type {Api.Role[]} */
const ROLES = ["viewer", "operator", "mes", "planner", "admin"];
const SHOPS_A_PAGE = 1000;

async function allShops() {
  const shops = [];
  /** @type {string | null} */
  let after = "";
  while (after !== null) {
    /** @type {Api.ShopPage} */
    const page = await request("GET", "shops", { query: { limit: SHOPS_A_PAGE, after } });
    shops.push(...page.shops.map(({ id }) => id));
    after = page.next;
  }
  return shops;
}

export class Session {
  /**
   * @param {Api.Identity} me
   * @param {string[]} shops
   */
  constructor(me, shops) {
    this.me = me;
    this.shops = shops;
  }

  static async open() {
    /** @type {Promise<Api.Identity>} */
    const me = request("GET", "me");
    return new Session(...(await Promise.all([me, allShops()])));
  }

  /** @param {Api.Role} role */
  may(role) {
    return ROLES.indexOf(this.me.role) >= ROLES.indexOf(role);
  }
}

/** Returns the names in the page's address. One that was typed by hand may hold a bare percent sign. */
export function namesInTheAddress() {
  const decoded = (/** @type {string} */ part) =>
    new URLSearchParams(`name=${part.replace(/[+&]/g, encodeURIComponent)}`);
  const [shop, ...machine] = location.hash.slice(1).split("/");
  return [shop, machine.join("/")].map((part) => decoded(part).get("name") ?? "");
}

/** @param {string[]} names */
export const addressOf = (...names) => `#${names.map(encodeURIComponent).join("/")}`;

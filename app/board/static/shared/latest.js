// @ts-check
// Replies that a view reads in the background, once for each state of the shop.

import * as api from "../api.js";
import { shopPath } from "../store.js";
import { board, guarded } from "./board.js";

/**
 * Returns a function that gives the shop's last reply from that route, and asks for a newer one if there may be one.
 * @param {string} route
 * @param {() => void} onReply
 */
export function latest(route, onReply) {
  let askedFor = "";
  /** @type {{shop: string, reply: unknown} | undefined} */
  let last;
  return () => {
    const { id, version } = board.shop;
    const state = `${id}\n${version}`;
    if (askedFor !== state) {
      askedFor = state;
      guarded(async () => {
        const reply = await api.get(`${shopPath()}/${route}`).catch((error) => {
          askedFor = "";
          throw error;
        });
        if (askedFor !== state) return;
        last = { shop: id, reply };
        onReply();
      })();
    }
    return last?.shop === id ? last.reply : undefined;
  };
}

// @ts-check
// Requests to the public API. Addresses are relative, so the board also works behind a proxy's path.

const NO_ANSWER = 0;
const KEY = "key";
const DOWNLOAD_LINGERS = 60_000;

export class Problem extends Error {
  /**
   * @param {number} status
   * @param {Partial<Api.Problem>} body
   */
  constructor(status, body) {
    super(body.detail);
    this.status = status;
    this.kind = body.type?.split(":").at(-1);
    this.body = body;
  }
}

/** @type {(error: unknown, ...statuses: number[]) => boolean} */
export const hasStatus = (error, ...statuses) => error instanceof Problem && statuses.includes(error.status);

/** @type {(error: unknown, kind: string) => boolean} */
export const isOfKind = (error, kind) => error instanceof Problem && error.kind === kind;

/**
 * Returns whether the request may have been carried out all the same, or may be if it is sent again.
 * @param {unknown} error
 */
export const isUnanswered = (error) =>
  hasStatus(error, NO_ANSWER, 408, 429) || (error instanceof Problem && error.status >= 500);

export const key = {
  get: () => sessionStorage.getItem(KEY),
  /** A header can carry only plain characters. */
  set: (/** @type {string} */ typed) => sessionStorage.setItem(KEY, typed.trim().replace(/[^!-~]/g, "?")),
  drop: () => sessionStorage.removeItem(KEY),
};

/** @typedef {Record<string, unknown>} Query A list repeats its name, and what is empty is left out. */
/** @typedef {{query?: Query, json?: unknown, file?: ArrayBuffer, patience?: number}} Options */

/**
 * @param {string} path
 * @param {Query} query
 */
function addressOf(path, query) {
  const given = Object.entries(query).filter(([, value]) => ![undefined, null, ""].some((empty) => empty === value));
  const pairs = given.flatMap(([name, value]) => [value].flat().map((one) => [name, String(one)]));
  return `v1/${path}${pairs.length ? `?${new URLSearchParams(pairs)}` : ""}`;
}

/**
 * @template Reply
 * @param {string} method
 * @param {string} path
 * @param {Options} options
 * @param {(response: Response) => Promise<Reply>} read
 */
async function exchange(method, path, { query = {}, json, file, patience }, read) {
  const headers = new Headers(json ? { "Content-Type": "application/json" } : {});
  if (key.get()) headers.set("Authorization", `Bearer ${key.get()}`);
  const body = json ? JSON.stringify(json) : file;
  const waiting = new AbortController();
  const timer = patience && setTimeout(() => waiting.abort(), patience);
  try {
    const response = await fetch(addressOf(path, query), { method, headers, body, signal: waiting.signal });
    if (!response.ok) throw new Problem(response.status, await response.json().catch(() => ({})));
    return await read(response);
  } catch (error) {
    throw error instanceof Problem ? error : new Problem(NO_ANSWER, {});
  } finally {
    clearTimeout(timer);
  }
}

/** @type {<Reply>(method: "GET" | "POST" | "DELETE", path: string, options?: Options) => Promise<Reply>} */
export const request = (method, path, options = {}) =>
  exchange(method, path, options, async (response) => (response.status === 204 ? undefined : response.json()));

/**
 * @param {string} path
 * @param {Query} [query]
 */
export function download(path, query) {
  return exchange("GET", path, { query }, async (response) => {
    const [, name] = (response.headers.get("Content-Disposition") ?? "").split("UTF-8''");
    const link = document.createElement("a");
    link.download = decodeURIComponent(name);
    link.href = URL.createObjectURL(await response.blob());
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LINGERS);
  });
}

/** Drawn before an event is first sent, so that sending it twice is still one event. */
export const newEventId = () => `board-${crypto.getRandomValues(new Uint32Array(3)).join("-")}`;

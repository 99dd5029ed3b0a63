// @ts-check
// One shop's routes, with the types of their replies.

import { download, request } from "./http.js";

/** @typedef {import("./http.js").Query} Query */

const BRIEF = 10_000; // A network that has gone away may say nothing for minutes.
const LONG = 120_000;
const escaped = encodeURIComponent;

export class ShopApi {
  /** @param {string} id */
  constructor(id) {
    this.id = id;
    this.path = `shops/${escaped(id)}`;
  }

  /** @type {<Reply>(route: string, query?: Query, patience?: number) => Promise<Reply>} */
  #get = (route, query, patience = LONG) => request("GET", this.path + route, { query, patience });

  /** @type {<Reply>(route: string, json?: object, patience?: number) => Promise<Reply>} */
  #post = (route, json = {}, patience = LONG) => request("POST", this.path + route, { json, patience });

  /** @type {() => Promise<Api.Pulse>} */
  pulse = () => this.#get("/pulse", {}, BRIEF);

  /** @type {() => Promise<Shop>} */
  shop = () => this.#get("", { jobs: false });

  /** @type {(query: {present: true} | {version: number}) => Promise<Api.ScheduleView>} */
  schedule = (query) => this.#get("/schedule", query);

  /** @type {() => Promise<Api.OutlookView>} */
  outlook = () => this.#get("/outlook");

  /** @type {() => Promise<Api.Results>} */
  results = () => this.#get("/results");

  /** @type {(query: {limit: number, after?: string | null, reports?: boolean}) => Promise<Api.HistoryPage>} */
  history = (query) => this.#get("/history", query);

  /** @type {(job: string) => Promise<Api.JobView>} */
  job = (job) => this.#get(`/jobs/${escaped(job)}`);

  /** @type {() => Promise<Api.ProductList>} */
  products = () => this.#get("/products");
  /** @type {(product: string) => Promise<Api.ProductView>} */
  product = (product) => this.#get(`/products/${escaped(product)}`);

  /** @type {() => Promise<Api.Shortages>} */
  shortages = () => this.#get("/shortages");
  /** @type {(query: {search?: string, limit: number}) => Promise<Api.MaterialPage>} */
  materials = (query) => this.#get("/materials", query);
  /** @type {(material: string) => Promise<Api.MaterialView>} */
  material = (material) => this.#get(`/materials/${escaped(material)}`);
  /** @type {(machine: string, limit: number) => Promise<Api.DispatchList>} */
  dispatchList = (machine, limit) => this.#get(`/machines/${escaped(machine)}/dispatch`, { limit });

  /** @type {(which: Api.WhichLists) => Promise<Api.MachineLists>} */
  lists = (which) => this.#get("/lists", { ...which });

  /** @type {(which: Api.WhichLists) => Promise<void>} */
  handOut = (which) => this.#post("/lists/handouts", which);

  /** @type {(event: ShopEvent) => Promise<Api.Effect>} */
  preview = (event) => this.#post("/events/preview", event);

  /** @type {(event: ShopEvent) => Promise<Api.RunView>} for an event that starts a run */
  tell = (event) => this.#post("/events", event);

  /** @type {(event: ShopEvent) => Promise<unknown>} */
  report = (event) => this.#post("/events", event, BRIEF);

  /** @type {<Reply>(file: ArrayBuffer, query: Query) => Promise<Reply>} */
  importOrders = (file, query) => request("POST", `${this.path}/events/import`, { file, query });

  /** @type {(solve: Api.SolveRequest) => Promise<Api.RunView>} */
  solve = (solve) => this.#post("/runs", { solve });

  /** @type {(run: string, seconds?: number) => Promise<Api.RunView>} */
  run = (run, seconds) => this.#get(`/runs/${run}`, { wait: seconds });

  /** @type {(run: string) => Promise<Api.RunView>} */
  cancel = (run) => this.#post(`/runs/${run}/cancel`);

  /** @type {(run: string) => Promise<Api.Listing>} */
  alternatives = (run) => this.#get(`/runs/${run}/alternatives`, { gantt: false });

  /** @type {(run: string, id: string) => Promise<ShownAlternative>} */
  alternative = (run, id) => this.#get(`/runs/${run}/alternatives/${id}`, { reasons: false });

  /** @type {(run: string, id: string, job: string) => Promise<Api.JobView>} */
  jobIn = (run, id, job) => this.#get(`/runs/${run}/alternatives/${id}/jobs/${escaped(job)}`);

  /** @type {(run: string, id: string, how: Api.CommitRequest) => Promise<Api.ScheduleView>} */
  commit = (run, id, how) => this.#post(`/runs/${run}/alternatives/${id}/commit`, how);

  /** @type {(jobs?: string[]) => Promise<Api.RunView>} */
  askForRemedies = (jobs) => this.#post("/remedies", { jobs });

  /** @type {(run: string) => Promise<Api.Remedies>} */
  remedies = (run) => this.#get(`/runs/${run}/remedies`);

  /** @type {(route: string, query: Query) => Promise<void>} */
  download = (route, query) => download(`${this.path}/${route}`, query);

  remove = () => request("DELETE", this.path);
}

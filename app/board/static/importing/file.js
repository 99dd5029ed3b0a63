// @ts-check
// One file on its way in: how it is to be read, and what the service has made of it.

import { newEventId, Problem, request } from "../service/http.js";
import { ColumnChooser } from "./columns.js";
import { Questions } from "./questions.js";
import { OF_A_NEW_SHOP, OF_THE_READING, OWN_ZONE, optionsFrom } from "./settings.js";

/** @typedef {"shop" | "job_sync" | "job_insertion" | "material_sync"} Kind */
/** @typedef {Upload & {kind: Kind, preview: FilePreview}} Checked */

export class ImportedFile {
  columns = new ColumnChooser();
  questions = new Questions();
  /** The planner has said that a list is whole, though it ends most of the orders. */
  isWhole = false;
  eventId = newEventId();

  /**
   * @param {File} file
   * @param {Board | undefined} board
   */
  constructor(file, board) {
    this.file = file;
    this.board = board;
    this.at = board?.store.stampNow();
  }

  /** @type {(kind: Kind, answers: Answers) => Promise<Upload>} */
  async #upload(kind, answers) {
    const content = await this.file.arrayBuffer();
    const reading = { ...optionsFrom(OF_THE_READING, answers), ...this.columns.options(), ...this.questions.options() };
    const fallbacks = {
      default_id: this.file.name.replace(/\.\w+$/, ""),
      default_timezone: OWN_ZONE,
      default_clock: "wall",
    };
    const ofAShop = { ...fallbacks, ...optionsFrom(OF_A_NEW_SHOP, answers) };
    const ofAnEvent = {
      type: kind,
      id: this.eventId,
      at: this.at,
      objective: this.board?.ownAim,
      confirm: this.isWhole,
    };
    return { content, reading, query: { ...reading, ...(kind === "shop" ? ofAShop : ofAnEvent) } };
  }

  /** @type {<Reply>(kind: Kind, content: ArrayBuffer, query: Upload["query"]) => Promise<Reply>} */
  send(kind, content, query) {
    if (this.board && kind !== "shop") return this.board.store.api.importOrders(content, query);
    return request("POST", "shops/import", { file: content, query });
  }

  /**
   * A file that names an order of the shop is the whole list again.
   * @param {FilePreview} preview
   */
  #namesKnownOrders({ request }) {
    const { gantt, shop } = /** @type {Board} */ (this.board).store;
    const known = new Set([...gantt.jobs.map(({ id }) => id), ...shop.pending_jobs]);
    return request.jobs.some(({ id }) => known.has(String(id)));
  }

  /**
   * Has the service read it, and stores nothing. A refusal raises its questions too.
   * @param {Kind | undefined} chosen none for a shop's list, of which the file tells whether it is whole
   * @param {Answers} answers
   * @returns {Promise<Checked>}
   */
  async check(chosen, answers) {
    const kind = chosen ?? "job_sync";
    const upload = await this.#upload(kind, answers);
    const reading = this.send(kind, upload.content, { ...upload.query, preview: true });
    const preview = /** @type {FilePreview} */ (await reading.catch((error) => this.#askAfter(error)));
    if (preview.request.type === "material_sync") {
      this.columns = new ColumnChooser(); // It knows only the columns of orders.
      return { ...upload, kind: "material_sync", preview };
    }
    if (!chosen && !this.#namesKnownOrders(preview)) return this.check("job_insertion", answers);
    const calendars = preview.request.calendars ?? this.board?.store.shop.calendars ?? {};
    if (this.questions.ask(preview, calendars)) return this.check(kind, answers);
    this.columns.takeIn(preview.columns);
    return { ...upload, kind, preview };
  }

  /** @param {unknown} error */
  #askAfter(error) {
    if (error instanceof Problem) {
      this.columns.takeIn(
        error.body.columns,
        doubtsIn(error).some((option) => ["column", "keep"].includes(option)),
      );
      this.questions.askAfter(error.body);
    }
    throw error;
  }
}

/**
 * Returns the options that a refusal asks for.
 * @param {unknown} error
 */
export function doubtsIn(error) {
  const causes = (error instanceof Problem && error.body.errors) || [];
  return causes.filter(({ code }) => code === "doubt").map(({ values }) => String(values?.option));
}

// @ts-check
// Importing a spreadsheet. The service checks it first, and what is then sent is exactly what was previewed.
// It calls up `open-shop` for a new shop.

import { html, nothing } from "../lit.js";
import { download, isOfKind, Problem } from "../service/http.js";
import { button, labelled, select } from "../ui/controls.js";
import { effectView } from "../ui/effect.js";
import { GIVEN } from "../ui/element.js";
import { Modal } from "../ui/modal.js";
import { Reading } from "../ui/reading.js";
import { reasonsFor } from "../words/messages.js";
import { count } from "../words/phrases.js";
import { doubtsIn, ImportedFile } from "./file.js";
import { lacksAPlant } from "./first-plant.js";
import { sampleTable } from "./sample.js";
import { OF_A_NEW_SHOP, OF_THE_READING } from "./settings.js";
import { remarks, sizeOf, workTable } from "./understanding.js";

const TYPING_PAUSE = 300;
const FILE_TYPES = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods";
const NO_PLANT =
  "The file says nothing of shifts or people. Taken as it is, each work centre is one machine that never closes.";
const FOR_A_SHOP = [
  ["job_sync", "all open orders: the rest are over"],
  ["job_insertion", "only new orders"],
  ["material_sync", "stock, purchases or bills of material"],
];
const WHOLE_LISTS = ["job_sync", "material_sync"]; // Their effect is shown first.

/** @typedef {import("./file.js").Kind} Kind */
/** @typedef {import("./file.js").Checked} Checked */

class ImportDialog extends Modal {
  /** @type {import("../service/session.js").Session} */
  session = GIVEN;
  /** @type {Board | undefined} none before the first shop */
  board;

  /** @type {ImportedFile | undefined} */
  #file;
  /** @type {Kind | undefined} */
  #chosenKind;
  /** @type {Answers} */
  #answers = {};
  #checks = 0;
  /** @type {Reading<Checked>} */
  #check = new Reading(this);
  /** @type {Reading<Api.Effect>} */
  #effect = new Reading(this);
  #areOptionsOpen = false;
  #isDescribing = false;

  get source() {
    return this.board;
  }

  get #checked() {
    return this.#check.isUnderWay ? undefined : this.#check.reply;
  }

  get #kind() {
    return this.#checked?.kind ?? this.#chosenKind ?? (this.board ? (this.#check.reply?.kind ?? "job_sync") : "shop");
  }

  #renew(pause = 0) {
    const file = this.#file;
    const kind = this.board ? this.#chosenKind : "shop";
    this.error = undefined;
    this.#checks += 1;
    if (file) this.#check.ask(this.#checks, () => file.check(kind, this.#answers), pause);
    else this.#check.clear();
    this.requestUpdate();
  }

  willUpdate() {
    const checked = this.#checked;
    const store = this.board?.store;
    this.#areOptionsOpen ||= OF_THE_READING.some(({ name }) => doubtsIn(this.#check.error).includes(name));
    if (this.isSending) return;
    if (!store || !checked || !WHOLE_LISTS.includes(checked.kind)) return this.#effect.clear();
    const list = /** @type {Api.JobSync | Api.MaterialSync} */ (checked.preview.request);
    this.#effect.ask([this.#checks, store.edition], () => store.api.preview(list));
  }

  /** @param {HTMLInputElement} input */
  #choose({ files }) {
    this.#file = files?.length ? new ImportedFile(files[0], this.board) : undefined;
    this.#check.clear();
    this.#renew();
  }

  async submit() {
    const checked = this.#checked;
    if (checked && lacksAPlant(checked.preview)) this.#isDescribing = true;
    else await this.#import();
  }

  async #import() {
    const { board } = this;
    const file = this.#file;
    if (!file || !this.#checked) return;
    const { kind, content, query } = this.#checked;
    /** @type {() => Promise<Api.RunView>} a new shop has an `id` too */
    const send = () => file.send(kind, content, query);
    if (!board || kind === "shop") return this.#openShop((await send()).id);
    const { counts } = await board.tell(file.eventId, `the import of ${file.file.name}`, send);
    this.close();
    if (kind === "material_sync") {
      board.turnTo("materials");
      return board.say(`Imported: ${file.file.name}.`);
    }
    board.backToTheLivePlan();
    if (counts)
      board.say(
        `Imported: ${counts.inserted} new, ${counts.changed} changed, ${counts.finished} finished, ${counts.cancelled} cancelled.`,
      );
  }

  /** @param {string} id */
  #openShop(id) {
    this.close();
    this.callUp("open-shop", id);
  }

  /** @param {Field} field */
  #field(field) {
    return labelled(field, this.#answers[field.name] ?? "", (value) => {
      this.#answers[field.name] = value;
      this.#renew(field.type === "text" ? TYPING_PAUSE : 0);
    });
  }

  #fileFields() {
    const kinds = [...(this.board ? FOR_A_SHOP : []), ...(this.session.may("admin") ? [["shop", "a new shop"]] : [])];
    const chooseKind = (/** @type {Kind} */ kind) => {
      this.#chosenKind = kind;
      if (this.#file) this.#file.isWhole = false;
      this.#renew();
    };
    // Choosing the mended file again would otherwise count as no change.
    const clear = (/** @type {{target: HTMLInputElement}} */ { target }) =>
      this.#choose(Object.assign(target, { value: "" }));
    return html`
      <div class="fields">
        <label>File <input type="file" accept=${FILE_TYPES} required @click=${clear}
          @input=${(/** @type {{target: HTMLInputElement}} */ { target }) => this.#choose(target)}></label>
        <label>It holds ${select(kinds, this.#kind, chooseKind)}</label>
      </div>`;
  }

  /** @param {FilePreview} preview */
  #understanding(preview) {
    const { request, understood } = preview;
    const plan = request.schedule ? "Its start times are kept" : "Reshop will plan it";
    const plant =
      request.machines && `It has ${count(request.machines.length, "machine")}, in ${request.timezone}. ${plan}.`;
    const { reply: effect } = this.#effect;
    const store = this.board?.store;
    return html`
      <strong>${plant ? `Shop ${request.id}: ${sizeOf(understood)}. ${plant}` : `${sizeOf(understood)}.`}</strong>
      ${remarks(preview, !lacksAPlant(preview))}
      ${effect && store ? html`<div class="effect">${effectView(effect, store.time)}</div>` : nothing}
      ${workTable(understood.centres)} ${WHOLE_LISTS.includes(this.#kind) ? nothing : sampleTable(request.jobs)}`;
  }

  #previewView() {
    if (this.#checked) return this.#understanding(this.#checked.preview);
    if (this.#check.error)
      return "Nothing was imported. Say above how to read it, or mend the file and choose it again:";
    return this.#file ? "Reading…" : nothing;
  }

  /** @param {unknown} error */
  #waysOut(error) {
    const file = this.#file;
    if (!file || !(error instanceof Problem)) return nothing;
    /** @type {(text: string, change: () => unknown) => unknown} */
    const way = (text, change) =>
      button(text, () => {
        change();
        this.#renew();
      });
    if (isOfKind(error, "list-too-short")) return way("The list is whole", () => (file.isWhole = true));
    // An order is not at fault for a question that the whole file raises.
    const isFaulty = error.body.faulty_orders?.length && doubtsIn(error).every((option) => option === "empty_time");
    const { questions } = file;
    return isFaulty && !questions.leavesOutFaulty
      ? way("Leave these orders out", () => (questions.leavesOutFaulty = true))
      : nothing;
  }

  #footer() {
    const checked = this.#checked;
    const cancel = this.closeButton("Cancel");
    if (checked && lacksAPlant(checked.preview)) {
      const asItIs = button("Import it with machines that never close", () => this.attempt(() => this.#import()));
      return [html`<p>${NO_PLANT}</p>`, cancel, asItIs, this.mainButton("Describe the plant")];
    }
    const isReady = checked && (!WHOLE_LISTS.includes(checked.kind) || this.#effect.reply);
    return [this.#waysOut(this.#check.error ?? this.#effect.error), cancel, this.mainButton("Import", !isReady)];
  }

  #firstPlant() {
    return html`<first-plant .list=${this.#checked} .dueTime=${this.#file?.questions.dueTime}
      @closed=${() => this.redraw(() => (this.#isDescribing = false))}
      @planned=${(/** @type {CustomEvent<string>} */ { detail }) => this.#openShop(detail)}></first-plant>`;
  }

  render() {
    const file = this.#file;
    const renew = () => this.#renew();
    const error = this.error ?? this.#check.error ?? this.#effect.error;
    const template = button("Get the template", () => this.attempt(() => download("template")));
    const body = html`
      <p class="hint">CSV or Excel, with a row for each operation and machine. ${template}</p>
      ${this.#fileFields()}
      ${this.#kind === "shop" ? html`<div class="fields of-a-shop">${OF_A_NEW_SHOP.map((one) => this.#field(one))}</div>` : nothing}
      <details id="reading" ?open=${this.#areOptionsOpen}>
        <summary>Reading options</summary>
        <div class="fields">${OF_THE_READING.map((one) => this.#field(one))}${file?.questions.dueTimeView(true, renew)}</div>
      </details>
      ${file?.columns.view(renew)} ${file?.questions.view(renew)}
      <div id="preview" role="status">${this.#previewView()}</div>`;
    const errors = error ? reasonsFor(error) : [];
    const dialog = this.frame({ id: "import", title: "Import a spreadsheet", body, errors, footer: this.#footer() });
    return html`${dialog}${this.#isDescribing ? this.#firstPlant() : nothing}`;
  }
}

customElements.define("import-dialog", ImportDialog);

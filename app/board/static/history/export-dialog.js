// @ts-check
// Downloads what the upper chart shows.

import { html } from "../lit.js";
import { BoardDialog } from "../state/element.js";
import { select } from "../ui/controls.js";

const FORMS = [
  ["", "Excel: the shop, its changes, and a dispatch list for each machine"],
  ["operations", "CSV: operations"],
  ["dispatch", "CSV: dispatch lists"],
  ["changes", "CSV: changes"],
];

/** @extends {BoardDialog<"export">} */
class ExportDialog extends BoardDialog {
  #sheet = "";

  get #subject() {
    const { oldVersion } = this.board;
    const { choice, shop } = this.store;
    const route = "schedule/export";
    if (oldVersion) return { name: `version ${oldVersion.version}`, route, version: oldVersion.version };
    if (!choice?.shown) return { name: `version ${shop.version}`, route };
    return { name: "the picked alternative", route: `runs/${choice.run.id}/alternatives/${choice.shown.id}/export` };
  }

  async submit() {
    const { route, version } = this.#subject;
    await this.store.api.download(route, { version, format: this.#sheet ? "csv" : "xlsx", sheet: this.#sheet });
    this.close();
  }

  render() {
    return this.frame({
      id: "export",
      title: `Export ${this.#subject.name}`,
      body: html`<label>As ${select(FORMS, this.#sheet, (sheet) => this.redraw(() => (this.#sheet = sheet)))}</label>`,
      footer: [this.closeButton("Cancel"), this.mainButton("Download")],
    });
  }
}

customElements.define("export-dialog", ExportDialog);

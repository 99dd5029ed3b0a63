// @ts-check
// Which column of a file is which. The service says how it read each heading, and the planner puts that right.

import { html, nothing } from "../lit.js";
import { button, select } from "../ui/controls.js";

const MEANINGS = Object.entries({
  "": "not read",
  detail: "kept as text",
  job: "Order",
  operation: "Operation",
  sequence: "Order of the steps",
  machine: "Machine",
  duration: "Duration",
  quantity: "Quantity",
  setup: "Setup time",
  per_unit: "Per piece",
  due: "Due date",
  release: "Release date",
  start: "Planned start",
  weight: "Weight if late",
  family: "Changeover family",
  after: "Comes after",
  pausable: "May pause",
  status: "Step status",
  quantity_done: "Pieces done",
  hold: "On hold",
  order_status: "Order status",
  percent_done: "Percent done",
  priority: "Priority",
  tool: "Tool",
  days_outside: "Days outside",
  description: "Description",
  base_quantity: "Base quantity",
  suffix: "Order suffix",
  makes: "Material that it makes",
  size_in_oven: "Room in an oven",
  per_lot: "Time for the lot",
  via_group: "Group that it stands for",
});
const NEEDED = ["job", "machine"];
const UNIT = ["unit", "Unit of a time"]; // It is told by its cells, and cannot be chosen.

export class ColumnChooser {
  /** @type {Map<string, string>} by heading, as the service last read them */
  #read = new Map();
  /** @type {Map<string, string>} for each column that the planner has given or denied a heading */
  #headings = new Map();
  /** @type {Set<string> | undefined} */
  #kept;
  #isOpen = false;

  options() {
    const column = [...this.#headings].map(([name, heading]) => `${name}:${heading}`);
    return { column, keep: this.#kept ? ["", ...this.#kept] : [] };
  }

  /**
   * @param {Api.Preview["columns"] | undefined} columns
   * @param {boolean} [isAskedAbout]
   */
  takeIn(columns, isAskedAbout = false) {
    if (!columns) return;
    this.#read = new Map(Object.entries(columns).map(([heading, column]) => [heading, column ?? ""]));
    this.#isOpen ||= isAskedAbout || this.#unread.length > 0;
  }

  get #unread() {
    return [...this.#read.keys()].filter((heading) => !this.#read.get(heading));
  }

  /** @param {() => void} onChange */
  view(onChange) {
    if (!this.#read.size) return nothing;
    /** @type {(headings: string[], meaning: string) => void} */
    const choose = (headings, meaning) => {
      this.#choose(headings, meaning);
      onChange();
    };
    const control = (/** @type {string[]} */ [heading, meaning]) => html`
      <label class=${meaning ? "" : "unread"}>
        ${heading}${select(meaning === UNIT[0] ? [UNIT] : MEANINGS, meaning, (chosen) => choose([heading], chosen))}
      </label>`;
    const unread = this.#unread;
    const mayKeepAll = unread.length && NEEDED.every((name) => [...this.#read.values()].includes(name));
    return html`
      <details id="columns" ?open=${this.#isOpen}>
        <summary>Which column is which${unread.length ? `: ${unread.length} not read` : ""}</summary>
        <div class="columns">${[...this.#read].map(control)}</div>
        ${mayKeepAll ? button("Keep the others with the orders", () => choose(unread, "detail")) : nothing}
      </details>`;
  }

  /**
   * @param {string[]} headings
   * @param {string} meaning
   */
  #choose(headings, meaning) {
    this.#kept ??= new Set([...this.#read.keys()].filter((heading) => this.#read.get(heading) === "detail"));
    for (const heading of headings) {
      const old = this.#read.get(heading);
      if (old && old !== "detail") this.#headings.set(old, "");
      this.#kept.delete(heading);
      if (meaning === "detail") this.#kept.add(heading);
      else if (meaning) this.#headings.set(meaning, heading);
      this.#read.set(heading, meaning);
    }
  }
}

// @ts-check
// The form in which a planner describes the plant. It changes the plant that it is given, and sends nothing.

import { html } from "../lit.js";
import { select } from "../ui/controls.js";
import { PROGRESS } from "../words/phrases.js";
import { centreSection } from "./centres.js";
import { changeoverSection } from "./changeovers.js";
import { crewSection, toolSection } from "./people.js";
import { holidaySection, shiftSection } from "./shifts.js";

/** @param {PlantForm} form */
const progressSection = ({ plant }) => html`
  <section class="toolbar">
    <h3>Progress</h3>
    ${select(Object.entries(PROGRESS), plant.progress, (progress) => (plant.progress = progress), { label: "How progress is known" })}
  </section>`;

const SECTIONS = [
  shiftSection,
  holidaySection,
  crewSection,
  centreSection,
  changeoverSection,
  toolSection,
  progressSection,
];

/**
 * @param {import("../ui/element.js").PageElement} owner it is drawn again after each change
 * @param {Omit<PlantForm, "changed">} parts
 * @param {{onChange: () => void, isOff?: boolean}} how
 */
export function plantForm(owner, parts, { onChange, isOff = false }) {
  /** @param {string} [focusOn] the label of a new field */
  const changed = async (focusOn) => {
    onChange();
    owner.requestUpdate();
    await owner.updateComplete;
    const field = [...owner.querySelectorAll("input")].find((one) => one.getAttribute("aria-label") === focusOn);
    field?.focus();
    field?.select();
  };
  const form = { ...parts, changed };
  return html`
    <fieldset class="plant" ?disabled=${isOff} @input=${() => changed()} @focusout=${() => owner.requestUpdate()}>
      ${SECTIONS.map((section) => section(form))}
    </fieldset>`;
}

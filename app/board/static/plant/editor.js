// @ts-check
// The form in which a planner describes the plant. It changes the plant that it is given, and sends nothing.

import { element } from "../dom.js";
import { centreSection, changeoverSection } from "./centres.js";
import { crewSection, toolSection } from "./people.js";
import { holidaySection, shiftSection } from "./shifts.js";

const SECTIONS = [shiftSection, holidaySection, crewSection, centreSection, changeoverSection, toolSection];

/**
 * @param {HTMLElement} root
 * @param {Plant} plant
 * @param {() => void} onChange
 */
export function editPlant(root, plant, onChange) {
  const boxes = SECTIONS.map(() => element("section"));

  /** @param {Node | null} [typedIn] its section is left alone, or the caret would be lost */
  function draw(typedIn = null) {
    for (const [place, box] of boxes.entries()) {
      if (!box.contains(typedIn)) box.replaceChildren(...SECTIONS[place]({ plant, redraw }));
    }
    onChange();
  }

  /** @param {string} [label] */
  function redraw(label) {
    draw();
    const wanted = [...root.querySelectorAll("input")].find((one) => one.ariaLabel === label);
    (wanted ?? root).focus({ preventScroll: !wanted });
    wanted?.select();
  }

  root.oninput = ({ target }) => root.contains(/** @type {Node} */ (target)) && draw(/** @type {Node} */ (target));
  root.tabIndex = -1;
  root.replaceChildren(...boxes);
  draw();
}

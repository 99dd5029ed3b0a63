// @ts-check
// The menus in the header. The `popover` attribute would do this, but it is too new for a floor's tablets.

/** @returns {HTMLElement[]} */
const openers = () => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-opens]"))];

/** @param {HTMLElement | null} chosen is the button whose menu is to show, or null to close them all */
function showMenuOf(chosen) {
  for (const opener of openers()) {
    const menu = document.getElementById(opener.dataset.opens ?? "");
    if (opener !== chosen && menu?.contains(document.activeElement)) opener.focus();
    opener.setAttribute("aria-expanded", String(opener === chosen));
    menu?.toggleAttribute("hidden", opener !== chosen);
  }
}

export function wireMenus() {
  // This runs before a menu item's own handler, so that a dialog gives the focus back to the menu's button.
  const beforeOthers = { capture: true };
  document.addEventListener(
    "click",
    ({ target }) => {
      const opener = openers().find((one) => one === target);
      showMenuOf(opener && opener.getAttribute("aria-expanded") !== "true" ? opener : null);
    },
    beforeOthers,
  );
  document.addEventListener("keydown", ({ key }) => key === "Escape" && showMenuOf(null));
  showMenuOf(null);
}

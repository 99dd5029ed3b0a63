// What the board takes from Lit. Installing Reshop builds lit.js from this: see hatch_build.py.

export { html, LitElement, noChange, nothing, svg } from "lit";
export { Directive, directive } from "lit/directive.js";
export { guard } from "lit/directives/guard.js";
export { keyed } from "lit/directives/keyed.js";
export { live } from "lit/directives/live.js";
export { repeat } from "lit/directives/repeat.js";

// @ts-check
// Every change that the dialog can ask for. Each is made anew from the store whenever the shop has changed.

import { plantChange } from "../plant/review.js";
import * as capacity from "./capacity.js";
import * as floor from "./floor.js";
import * as materials from "./materials.js";
import * as orders from "./orders.js";

/** @type {(store: ShopStore, deed: Deed) => Change} */
const undo = (_, { label, target }) => ({
  title: `Undo ${label}`,
  hint: "The shop becomes what it would be without it. What came later stays.",
  confirm: "Undo",
  fields: [],
  undoes: target,
  event: () => ({ type: "retraction", ...target }),
});

/** @type {(store: ShopStore, remedy: {title: string, sentence: string, events: Api.Remedy["events"]}) => Change} */
const remedy = (_, { title, sentence, events }) => ({
  title,
  hint: sentence,
  fields: [],
  event: () => ({ type: "remedy", events }),
});

/** @type {(store: ShopStore, subject: {product: string}) => Change} */
const productRemoval = (_, { product }) => ({
  title: `Remove the product ${product}`,
  hint: "Its orders keep their steps.",
  confirm: "Remove",
  fields: [],
  event: () => ({ type: "plant_change", remove: { products: [product] } }),
});

export const CHANGES = {
  ...capacity,
  ...floor,
  ...materials,
  ...orders,
  undo,
  remedy,
  productRemoval,
  plant: plantChange,
};

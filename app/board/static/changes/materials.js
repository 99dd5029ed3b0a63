// @ts-check
// Changes to a material's stock, to what is known of it, or to a purchase.

import { figure } from "../words/phrases.js";
import { DAY } from "../words/time.js";
import { reportTime, timeField } from "./fields.js";

/** @typedef {(store: ShopStore, subject: {material: string}) => Promise<Change>} OnAMaterial */
/** @typedef {(store: ShopStore, subject: {material: string, purchase: string}) => Promise<Change>} OnAPurchase */

const BUYING_TIME_HINT = "With no time to buy, work that nothing covers is blocked.";

/** @type {(label: string, value?: number) => Field} */
const quantityField = (label, value) => ({ name: "quantity", label, type: "number", value: String(value ?? "") });

/** @type {(value: string) => Field} */
const daysField = (value) => ({
  name: "days",
  label: "Calendar days to buy it",
  type: "number",
  value,
  optional: true,
});

/** @type {(days: string, time: ShopTime) => number | null} */
const timeToBuy = (days, time) => (days ? (Number(days) * DAY) / time.unit : null);

/** @type {(store: ShopStore, subject: {material: string, purchase: string}) => Promise<Api.OnOrder>} */
async function onOrder({ api }, { material, purchase }) {
  const found = (await api.material(material)).purchases.find(({ id }) => id === purchase);
  if (!found) throw new Error(`Nothing is left on order of ${purchase}.`);
  return found;
}

/** @type {OnAMaterial} */
export async function stockCount({ api, time }, { material }) {
  const { stock } = await api.material(material);
  return {
    title: `Count ${material}`,
    hint: `Count what no started work has taken. By the books, that is ${figure(stock)}.`,
    fields: [quantityField("In stock"), timeField("at", "Counted at", time.field(time.now))],
    event: ({ quantity, at }) => ({
      type: "stock_count",
      material,
      quantity: Number(quantity),
      ...reportTime(at, time),
    }),
  };
}

/** @type {(store: ShopStore) => Change} */
export const newMaterial = ({ time }) => ({
  title: "Add a material",
  hint: BUYING_TIME_HINT,
  fields: [
    { name: "name", label: "Name", type: "text" },
    { ...quantityField("In stock"), optional: true },
    daysField(""),
  ],
  // The name may be known already, so what is left empty is not sent.
  event: ({ name, quantity, days }) => ({
    type: "material_change",
    material: {
      id: name.trim(),
      ...(quantity ? { stock: Number(quantity) } : {}),
      ...(days ? { time_to_buy: timeToBuy(days, time) } : {}),
    },
  }),
});

/** @type {OnAMaterial} */
export async function buyingTime({ api, time }, { material }) {
  const { time_to_buy } = await api.material(material);
  const old = time_to_buy === null ? "" : String((time_to_buy * time.unit) / DAY);
  return {
    title: `Change the time to buy ${material}`,
    hint: BUYING_TIME_HINT,
    fields: [daysField(old)],
    event: ({ days }) =>
      days === old ? null : { type: "material_change", material: { id: material, time_to_buy: timeToBuy(days, time) } },
  };
}

/** @type {OnAMaterial} */
export async function newPurchase({ api, time }, { material }) {
  const { short, time_to_buy, purchases } = await api.material(material);
  const expected = time_to_buy === null ? "" : time.field(time.now + time_to_buy * time.unit);
  return {
    title: `Enter a purchase of ${material}`,
    hint: "This orders nothing. Use the ERP's number, so that its next list finds the purchase.",
    fields: [
      { name: "name", label: "Purchase number", type: "text" },
      quantityField("Quantity", short || undefined),
      timeField("expected", "Expected", expected),
    ],
    event({ name, quantity, expected }) {
      const id = name.trim();
      if (purchases.some((one) => one.id === id)) throw new Error(`${id} is on order already. Change it instead.`);
      return { type: "purchase_change", purchase: { id, material, quantity: Number(quantity), expected } };
    },
  };
}

/** @type {OnAPurchase} */
export async function purchaseChange(store, subject) {
  const purchase = await onOrder(store, subject);
  const old = { quantity: String(purchase.quantity), expected: store.time.field(purchase.expected) };
  return {
    title: `Change ${purchase.id}`,
    hint: "A quantity of 0 withdraws it.",
    fields: [timeField("expected", "Expected", old.expected), quantityField("Still on order", purchase.quantity)],
    // Only what differs is sent, lest it undo a receipt that is reported meanwhile.
    event({ quantity, expected }) {
      const changed = {
        ...(quantity === old.quantity ? {} : { quantity: Number(quantity) }),
        ...(expected === old.expected ? {} : { expected }),
      };
      const isChanged = Object.keys(changed).length > 0;
      return isChanged ? { type: "purchase_change", purchase: { id: purchase.id, ...changed } } : null;
    },
  };
}

/** @type {OnAPurchase} */
export async function receipt(store, subject) {
  const { id, quantity: open } = await onOrder(store, subject);
  const { time } = store;
  return {
    title: `Receive ${id}`,
    hint: "What has not come stays on order.",
    fields: [quantityField("Has come", open), timeField("at", "Came at", time.field(time.now))],
    event: ({ quantity, at }) => ({
      type: "purchase_received",
      purchase: id,
      quantity: Number(quantity),
      ...reportTime(at, time),
    }),
  };
}

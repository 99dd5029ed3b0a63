// @ts-check
// Times in the shop's zone, and durations, in a planner's words.

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const UNITS = { second: SECOND, minute: MINUTE, hour: HOUR };

const DAYS_TOLD_BY_NAME = 3; // From today on, a weekday alone cannot be mistaken.
const TOLD_WITHOUT_A_YEAR = 180 * DAY;

/** @param {number} milliseconds */
export function span(milliseconds) {
  if (milliseconds && milliseconds < MINUTE) return `${Math.round(milliseconds / SECOND)} s`;
  const minutes = Math.round(milliseconds / MINUTE);
  if (minutes < 60) return `${minutes} min`;
  const hours = `${Math.floor(minutes / 60).toLocaleString("en")} h`;
  return minutes % 60 ? `${hours} ${minutes % 60} min` : hours;
}

/** @param {number} milliseconds */
export function roughly(milliseconds) {
  if (milliseconds < 2 * DAY) return span(milliseconds);
  const hours = Math.round(milliseconds / HOUR);
  return `${Math.floor(hours / 24)} days${hours % 24 ? ` ${hours % 24} h` : ""}`;
}

/** @param {string} stamp a date, or a time as the API writes it: in the shop's zone */
export function dayOf(stamp) {
  const [weekday, day, month] = new Date(stamp.slice(0, 10)).toUTCString().split(/,? /);
  return `${weekday} ${Number(day)} ${month}`;
}

/** @param {string} stamp */
export const dayAndTime = (stamp) => `${dayOf(stamp)} ${stamp.slice(11, 16)}`;

/**
 * @param {string} date as a date field holds it
 * @param {number} days
 */
export const daysAfter = (date, days) => new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);

export class ShopTime {
  #format;

  /** @param {Pick<Shop, "time_unit" | "now" | "timezone">} shop */
  constructor(shop) {
    this.unit = UNITS[shop.time_unit];
    /** A minute in the shop's unit. */
    this.minute = MINUTE / this.unit;
    this.now = Date.parse(shop.now);
    this.#format = new Intl.DateTimeFormat("sv-SE", {
      timeZone: shop.timezone,
      dateStyle: "short",
      timeStyle: "medium",
    });
    this.today = this.field(this.now).slice(0, 10);
  }

  /** @type {(time: number | string) => string} the wall time, as 2027-01-04T06:00:00 */
  wall = (time) => this.#format.format(new Date(time)).replace(" ", "T");

  /** @type {(time: number | string) => string} the same, as a form's field holds it */
  field = (time) => this.wall(time).slice(0, 16);

  /** @type {(time: number) => number} */
  offset = (time) => Date.parse(`${this.wall(time)}Z`) - Math.floor(time / SECOND) * SECOND;

  /** @type {(wall: number) => number} when the shop's clocks show what UTC shows at `wall` */
  instant = (wall) => wall - this.offset(wall - this.offset(wall));

  /** @type {(time: number | string) => string} */
  clock = (time) => this.wall(time).slice(11, 16);

  /** @type {(time: number | string) => string} */
  day = (time) => dayOf(this.wall(time));

  /** @type {(value: number) => string} a duration in the shop's unit */
  amount = (value) => span(value * this.unit);

  /** @type {(time: number | string) => string} as briefly as cannot be mistaken */
  moment = (time) => {
    const wall = this.wall(time);
    const date = wall.slice(0, 10);
    const isNear = this.today <= date && date <= daysAfter(this.today, DAYS_TOLD_BY_NAME);
    const isFar = Math.abs(new Date(time).getTime() - this.now) > TOLD_WITHOUT_A_YEAR;
    const day = isNear ? dayOf(wall).slice(0, 3) : dayOf(wall) + (isFar ? ` ${wall.slice(0, 4)}` : "");
    return `${day} ${wall.slice(11, 16)}`;
  };
}

// Times in the shop's zone, durations and counts, in a planner's words.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
const UNITS = { second: 1000, minute: MINUTE, hour: HOUR };
const NUMBERS = new Intl.NumberFormat("en");

export const OBJECTIVES = {
  makespan: { aim: "Earliest end of all work", name: "All work ends in" },
  delivery: { aim: "Orders on time, come what may", name: "Lateness to expect" },
  weighted_tardiness: { aim: "Least lateness", name: "Time late, by weight" },
  late_orders: { aim: "Fewest late orders", name: "Late orders, by weight" },
  total_flow_time: { aim: "Shortest time in the shop", name: "Total time in shop" },
  max_workload: { aim: "Lightest busiest machine", name: "Busiest machine" },
  total_workload: { aim: "Least machine time", name: "Total machine time" },
};

export const count = (number, one, many = `${one}s`) => `${NUMBERS.format(number)} ${number === 1 ? one : many}`;

export function span(milliseconds) {
  const minutes = Math.round(milliseconds / MINUTE);
  if (milliseconds && milliseconds < MINUTE) return `${Math.round(milliseconds / 1000)} s`;
  if (minutes < 60) return `${minutes} min`;
  return `${NUMBERS.format(Math.floor(minutes / 60))} h${minutes % 60 ? ` ${minutes % 60} min` : ""}`;
}

export class ShopTime {
  constructor(shop) {
    this.unit = UNITS[shop.time_unit];
    this.now = Date.parse(shop.now);
    const options = { timeZone: shop.timezone, dateStyle: "short", timeStyle: "medium" };
    this.wallFormat = new Intl.DateTimeFormat("sv-SE", options);
  }

  /** The wall time as YYYY-MM-DDTHH:MM:SS, which is also what forms and the API take. */
  wall = (time) => this.wallFormat.format(new Date(time)).replace(" ", "T");
  offset = (time) => Date.parse(`${this.wall(time)}Z`) - Math.floor(time / 1000) * 1000;
  instant = (wall) => wall - this.offset(wall - this.offset(wall));
  clock = (time) => this.wall(time).slice(11, 16);
  amount = (value) => span(value * this.unit);

  day(time, withDate = true) {
    const [weekday, day, month] = new Date(`${this.wall(time)}Z`).toUTCString().split(/,? /);
    return withDate ? `${weekday} ${Number(day)} ${month}` : weekday;
  }

  moment = (time) => `${this.day(time, Math.abs(new Date(time) - this.now) > 3 * DAY)} ${this.clock(time)}`;
}

// @ts-check
// Sums over weekly shifts. Times are minutes.

/** @type {Api.ShiftView["days"]} */
export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const DAY = 24 * 60;
const WEEK = 7 * DAY;

/** @param {string} time such as 06:00 */
const minutesOf = (time) => 60 * Number(time.slice(0, 2)) + Number(time.slice(3, 5));

/** @param {Api.ShiftView} hours which may run past midnight */
const lengthOf = ({ from, to }) => (minutesOf(to) - minutesOf(from) + DAY) % DAY || DAY;

/** @param {Iterable<Shift>} shifts null if one of them is always open, or if there is none */
export function weeklyOf(shifts) {
  const all = [...shifts].map((shift) => shift.weekly);
  return all.length && !all.includes(null) ? /** @type {Api.ShiftView[]} */ (all.flat()) : null;
}

/** @param {Api.ShiftView[] | null} weekly shifts that overlap count once */
export function openInAWeek(weekly) {
  if (!weekly) return WEEK;
  const isOpen = new Uint8Array(WEEK);
  for (const hours of weekly) {
    for (const day of hours.days) {
      const start = DAYS.indexOf(day) * DAY + minutesOf(hours.from);
      for (let minute = start; minute < start + lengthOf(hours); minute++) isOpen[minute % WEEK] = 1;
    }
  }
  return isOpen.reduce((sum, one) => sum + one, 0);
}

/** @param {Api.ShiftView[] | null} weekly */
export const workingDay = (weekly) =>
  openInAWeek(weekly) / (weekly ? new Set(weekly.flatMap((hours) => hours.days)).size || 1 : DAYS.length);

/** @param {Api.ShiftView[]} weekly the end of the last one, or the day's last minute if work goes on past midnight */
export function endOfTheLastShift(weekly) {
  const goesOn = !weekly.length || weekly.some((hours) => minutesOf(hours.from) + lengthOf(hours) >= DAY);
  const ends = weekly.map((hours) => hours.to.slice(0, 5)).sort();
  return goesOn ? "23:59" : ends[ends.length - 1];
}

// @ts-check
// A gate is passed with one click, and no preview: it is news, and Undo takes it back.

import { stepOf } from "../gantt/steps.js";
import { newEventId } from "../service/http.js";

/**
 * @param {Board} board
 * @param {Api.GanttOperation} gate
 */
export function passGate(board, gate) {
  const { store } = board;
  const id = newEventId();
  const label = `the ${gate.awaits} of ${gate.job}`;
  return board.attempt(async () => {
    await board.tell(id, label, () =>
      store.api.report({ id, type: "operation_finished", at: store.stampNow(), ...stepOf(gate) }),
    );
    board.say(`Done: ${label}.`);
  });
}

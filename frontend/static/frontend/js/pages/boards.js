/** The event and unit summaries for another monitor. They follow the console, and can turn it. */
import { onRefresh } from "../base/screen.js";
import { drawEmergencies } from "../board/emergency.js";
import { allUnits } from "../board/select.js";
import { announce, drawStatus } from "../board/status.js";
import { showBoards } from "../console/boards.js";
import { followSelection } from "../link/selection.js";
import { connect } from "../link/socket.js";

const { selected, display } = followSelection();

showBoards({ shown: () => selected().number, display, follows: true }, (id) => {
  const number = allUnits().find((unit) => unit.id === id)?.event;
  if (number) display(number);
});
onRefresh(drawStatus);
onRefresh(() => drawEmergencies(null));
connect({ staffing: false, onNotice: (notice) => notice.areas.length || announce(notice) });
document.body.dataset.ready = "";

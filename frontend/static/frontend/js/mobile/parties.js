/** The people and vehicles of the car's call. */
import { button, el, find, redraw } from "../base/dom.js";
import { partiesMenu, partiesOf, partyButton, partyMenu } from "../form/parties.js";
import { send } from "./outbox.js";
import { view } from "./view.js";

const root = el("div", { class: "parties", "aria-label": "People and vehicles" });
find("#assignment .details").after(root);

export function drawParties() {
  const { event } = view;
  redraw(root, [event?.number, partiesOf(event)], () => {
    if (!event) return [];
    const add = button("", () => partiesMenu(add, event, send), "Add a person or vehicle");
    const listed = partiesOf(event).map((party) =>
      partyButton(party, (anchor) => partyMenu(anchor, event, party, send)),
    );
    return [...listed, add];
  });
}

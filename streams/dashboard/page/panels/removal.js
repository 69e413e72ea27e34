// @ts-check

import { deleteWatch } from "../api.js";
import { fill, find, named, onSlowClick, part } from "../dom.js";
import { currentView, goTo } from "../view.js";

/** Wires up the dialog that asks before a watch is removed. */
export function setUpRemoval() {
  const dialog = find("remove-dialog", HTMLDialogElement);
  let id = "";
  part("remove").addEventListener("click", () => {
    id = currentView().watch ?? "";
    fill(part("remove-title"), "Remove the watch ", named(id), "?");
    fill(part("remove-confirm-error"));
    dialog.showModal();
  });
  part("remove-cancel").addEventListener("click", () => dialog.close());
  onSlowClick("remove-confirm", async () => {
    await deleteWatch(id);
    goTo({});
    dialog.close();
  });
}

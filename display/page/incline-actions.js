// The buttons of the Incline view. Each names the reading that was seen, for the watch to check.

import { ask } from "./dialogs.js";
import { download } from "./download.js";
import { Edit } from "./edit.js";
import { openForm } from "./forms.js";

export function inclineActions(state, command) {
  const step = (name, number) =>
    command({ command: "incline", step: name, number: number && Number(number) });
  return {
    incline_reading: ({ form, number }) =>
      openForm(new Edit({ form, given: [{ field: "number", value: number }] })),
    incline_again: ({ number }) =>
      ask(
        `Take reading ${number} again?`,
        "Its heel is replaced when the inclinometer is steady.",
        "Yes, take it again",
        () => step("again", number),
      ),
    incline_remove: ({ number }) =>
      ask(
        `Remove shift ${number}?`,
        "Do this only if the weight was not moved, or has been put back.",
        "Yes, remove it",
        () => step("remove", number),
      ),
    incline_step: ({ step: name }) => step(name),
    incline_save: () => download("shifts.csv", state().incline.table),
  };
}

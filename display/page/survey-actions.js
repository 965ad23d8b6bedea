// The buttons of the Survey view.

import { ask } from "./dialogs.js";
import { download } from "./download.js";

export function surveyActions(state, command) {
  const step = (name) => () => command({ command: "draft_survey", step: name });
  return {
    survey_next: () =>
      ask(
        "Go on to the next parcel?",
        "The second survey becomes the first. Print the form before you do this.",
        "Yes, go on",
        step("next"),
      ),
    survey_clear: () =>
      ask(
        "Clear the draft survey?",
        "It is removed from every screen. Print the form before you do this.",
        "Yes, clear it",
        step("clear"),
      ),
    survey_save: () => {
      const text = JSON.stringify(state().draft_survey.kept[0], null, 1);
      download("first-survey.json", text, "application/json");
    },
  };
}

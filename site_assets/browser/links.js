// Opens the calculation in the page's address: #calc= as a draft of its own, #add= as a source.

import { switchTo } from "./drafts.js";
import { engine } from "./engine.js";
import { say, sayFailure } from "./messages.js";
import { calculator, onWorksheet, setup } from "./page.js";
import { store } from "./store.js";

/** @param {import("./types.js").Opened} opened */
function addSources({ calculation, notices }) {
  const startsAfresh = Boolean(store.example);
  // At once, so that a reload cannot add the source twice.
  history.replaceState(history.state, "", "#calculator");
  store.change("adding a source", (held) => {
    held.sources = [...(startsAfresh ? [] : held.sources), ...calculation.sources];
    const filled = Object.entries(held.details).filter(([, text]) => text);
    held.details = { ...calculation.details, ...Object.fromEntries(filled) };
  });
  const where = startsAfresh ? "in place of the example" : "at the end of your worksheet";
  say("messages", notices.length ? "warning" : "info", `The source was added ${where}.`, notices);
}

/** Resolves once the form holds the link's calculation, or has said why it cannot. */
export async function openLink() {
  const [, kind, link] = /^#(calc|add)=(.*)/.exec(location.hash) ?? [];
  if (!kind) return;
  say("messages", "info", "Opening the link…", ["Until then, the form does not show its figures."]);
  calculator.scrollIntoView();
  try {
    /** @type {import("./types.js").Opened} */
    const opened = await engine.ask("open", { method: setup.method, link });
    if (kind === "add" && onWorksheet) return addSources(opened);
    switchTo(opened.calculation);
    const title = "Opened from a link. Any draft of your own is kept under “Other drafts”.";
    say("messages", opened.notices.length ? "warning" : "info", title, opened.notices);
  } catch (error) {
    sayFailure("messages", "Could not open the link. The form does not show its figures.", error);
  }
}

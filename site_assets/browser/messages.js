// What the calculator says, on the page and to a screen reader.

import { Refusal } from "./engine.js";
import { make, part } from "./page.js";

/** @typedef {"messages" | "output-messages"} Place */

/**
 * @param {Place} place
 * @param {"info" | "warning" | "error"} status
 * @param {string} title
 * @param {string[]} lines
 * @param {Node[]} controls
 */
export function say(place, status, title, lines = [], ...controls) {
  const box = make("div", { className: "callout" }, make("p", { className: "title" }, title));
  box.dataset.status = status;
  if (lines.length === 1) box.append(make("p", {}, lines[0]));
  else if (lines.length) box.append(make("ul", {}, ...lines.map((line) => make("li", {}, line))));
  if (controls.length) box.append(make("p", { className: "buttons" }, ...controls));
  part(place).replaceChildren(box);
  return box;
}

/** @param {Place} place */
export function unsay(place) {
  part(place).replaceChildren();
}

/**
 * @param {Place} place
 * @param {string} title
 * @param {unknown} error
 */
export function sayFailure(place, title, error) {
  const lines = error instanceof Refusal ? error.reasons : [faultText(error)];
  say(place, "error", title, lines).scrollIntoView({ block: "nearest" });
}

/** @param {unknown} error */
export function faultText(error) {
  const cause = error instanceof Error ? error.message : String(error);
  return `Python, which does the arithmetic, is not running (${cause}). Nothing you typed is lost.`;
}

/** @param {string} text */
export function announce(text) {
  part("announcer").textContent = text;
}

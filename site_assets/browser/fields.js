// One field: its text, and what Python says about it.

import { find, findAll } from "./page.js";

const OTHER = " other";
let noteCount = 0;

/** @param {HTMLElement} field */
function controlsOf(field) {
  return { list: field.querySelector("select"), input: field.querySelector("input") };
}

/**
 * @param {HTMLElement} field
 * @param {string} path
 * @param {string | undefined} text
 */
export function fill(field, path, text) {
  field.dataset.path = path;
  const { list, input } = controlsOf(field);
  // An empty field keeps the default that its template shows.
  if (!text) return;
  if (list && ![...list.options].some((option) => option.value === text)) {
    if (input) {
      list.value = OTHER;
      input.hidden = false;
    } else list.add(new Option(text, text, true, true));
  } else if (list) {
    list.value = text;
    return;
  }
  if (input) input.value = text;
}

/**
 * The field's text after an edit. Choosing a list's last entry reveals a box to type in.
 * @param {HTMLElement} field
 */
export function readEdited(field) {
  const { list, input } = controlsOf(field);
  if (list && input) input.hidden = list.value !== OTHER;
  return list && list.value !== OTHER ? list.value : (input?.value ?? "");
}

/** @param {HTMLElement} field */
export function focusField(field) {
  unfoldAround(field);
  const { list, input } = controlsOf(field);
  (input && !input.hidden ? input : list)?.focus();
}

/** @param {HTMLElement} field */
export function unfoldAround(field) {
  field.closest("details")?.setAttribute("open", "");
}

/**
 * @param {HTMLElement} note
 * @param {string} text
 */
function write(note, text) {
  note.textContent = text;
  note.hidden = !text;
}

/**
 * @param {HTMLElement} field
 * @param {import("./types.js").View | undefined} view
 */
export function mark(field, view) {
  const path = field.dataset.path ?? "";
  const problem = view && Object.hasOwn(view.problems, path) ? view.problems[path] : undefined;
  const reading = view?.readings[path] ?? "";
  const marked = `${problem?.message ?? ""}|${reading}`;
  if (field.dataset.marked === marked) return;
  field.dataset.marked = marked;

  const title = find(field, ".label").textContent;
  write(find(field, ".problem"), problem ? `${title}: ${problem.message}` : "");
  write(find(field, ".reading"), reading);
  field.classList.toggle("invalid", Boolean(problem && !problem.missing));
  if (problem) unfoldAround(field);
  const notes = findAll(field, "p:not([hidden])");
  for (const note of notes) note.id ||= `note-${++noteCount}`;
  for (const control of findAll(field, "input, select")) {
    control.setAttribute("aria-describedby", notes.map((note) => note.id).join(" "));
    control.setAttribute("aria-invalid", String(Boolean(problem)));
  }
}

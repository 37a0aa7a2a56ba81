// Finding and making the page's elements.

/**
 * @template {Element} [T=HTMLElement]
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {T}
 */
export function find(parent, selector) {
  const found = parent.querySelector(selector);
  if (!found) throw new Error(`The page lacks ${selector}`);
  return /** @type {T} */ (found);
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
export function findAll(parent, selector) {
  return /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);
}

export const calculator = find(document, "[data-calculator]");

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} name
 * @returns {T}
 */
export function part(name) {
  return find(calculator, `[data-part="${name}"]`);
}

/** @type {import("./types.js").Setup} */
export const setup = JSON.parse(part("setup").textContent ?? "");
export const onWorksheet = setup.method === "worksheet";

/** @param {string} name */
export function template(name) {
  return /** @type {HTMLTemplateElement} */ (part(name)).content;
}

/** @param {Element | null | undefined} original */
export function copyOf(original) {
  if (!original) throw new Error("The page lacks a template");
  return document.importNode(/** @type {HTMLElement} */ (original), true);
}

/**
 * Text is added as text, never as markup.
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Partial<HTMLElementTagNameMap[Name]>} properties
 * @param {(string | Node)[]} children
 */
export function make(name, properties, ...children) {
  const element = document.createElement(name);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 */
export function button(label, onclick) {
  return make("button", { type: "button", onclick }, label);
}

/**
 * Shows a dialog, and gives its form when the user confirms it.
 * @param {string} name
 * @param {(form: HTMLFormElement) => unknown} onConfirm
 */
export function showDialog(name, onConfirm) {
  /** @type {HTMLDialogElement} */
  const dialog = find(calculator, `[data-dialog="${name}"]`);
  /** @type {HTMLFormElement} */
  const form = find(dialog, "form");
  form.onsubmit = (event) => {
    event.preventDefault();
    dialog.close();
    onConfirm(form);
  };
  dialog.showModal();
  return form;
}

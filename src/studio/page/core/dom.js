// Builds elements, and patches the page with them. Strings only ever become text nodes.

const HANDLERS = /** @type {const} */ (["onclick", "onchange", "oninput", "onsubmit"]);

/**
 * @param {string} selector a tag and its classes, such as `button.primary`
 * @param {Record<string, string | number | boolean | null | undefined | ((event: Event) => unknown)>} [attributes]
 * @param {Child[]} children
 * @returns {HTMLElement}
 */
export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") Reflect.set(element, name, value);
    else if (value === null || value === undefined) continue;
    else if (name.startsWith("aria-")) element.setAttribute(name, String(value));
    else if (value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  append(element, children);
  if (element instanceof HTMLTextAreaElement) element.value = String(attributes.value ?? "");
  return element;
}

/** @param {Element} parent @param {Child} child */
function append(parent, child) {
  if (Array.isArray(child)) child.forEach((each) => append(parent, each));
  // What is left out keeps its place, so that the elements after it keep theirs, and the focus.
  else parent.append(child || document.createComment(""));
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Makes an element's content `children`, and keeps its focus, scrolling and half-typed text.
 * @param {string} id @param {Child[]} children
 */
export function render(id, ...children) {
  patchChildren(byId(id), h("div", {}, children));
}

/** @param {Element} old @param {Element} fresh */
function patchChildren(old, fresh) {
  const [present, wanted] = [[...old.childNodes], [...fresh.childNodes]];
  wanted.forEach((node, index) =>
    index < present.length ? patch(present[index], node) : old.append(node),
  );
  present.slice(wanted.length).forEach((node) => node.remove());
}

/** @param {ChildNode} old @param {ChildNode} fresh */
function patch(old, fresh) {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (!old.isEqualNode(fresh)) old.replaceWith(fresh);
    return;
  }
  if (
    old.tagName !== fresh.tagName ||
    old.getAttribute("data-key") !== fresh.getAttribute("data-key")
  ) {
    return old.replaceWith(fresh);
  }
  // Setting a canvas's size, even to what it was, wipes it.
  if (old instanceof HTMLCanvasElement) return;
  const typing =
    old === document.activeElement && old.getAttribute("value") === fresh.getAttribute("value");
  for (const { name } of [...old.attributes])
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes)
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  for (const name of HANDLERS) Reflect.set(old, name, Reflect.get(fresh, name));
  const chosen = fresh instanceof HTMLSelectElement ? fresh.value : "";
  patchChildren(old, fresh);
  if (old instanceof HTMLInputElement && fresh instanceof HTMLInputElement) {
    old.checked = fresh.checked;
    if (!typing && old.value !== fresh.value) old.value = fresh.value;
  } else if (old instanceof HTMLTextAreaElement) {
    if (!typing) old.value = fresh.getAttribute("value") ?? "";
  } else if (old instanceof HTMLSelectElement && old.value !== chosen) {
    old.value = chosen;
  }
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Element | string)[]} children */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {string} name @param {string} text */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

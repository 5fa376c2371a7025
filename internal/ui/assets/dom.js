// @ts-check
// Builds elements. A string is only ever added as text.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function element(tag, attributes, ...children) {
  const made = tag === "svg" || tag === "path" ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** @param {string} text */
export const faint = (text) => element("span", { class: "faint clip" }, text);

/** @param {string} id @param {string} text */
export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Shows a notice, or hides it if there is no text. @param {string} id @param {string} text */
export function setNotice(id, text) {
  setText(id, text);
  byId(id).hidden = !text;
}

/**
 * Makes a parent's children equal to new ones. It keeps the nodes that it can, and with them focus, selection and a click under way.
 * @param {Element} parent @param {Node[]} children
 */
export function patch(parent, children) {
  children.forEach((wanted, i) => {
    const present = parent.childNodes[i];
    if (!present) {
      parent.append(wanted);
    } else if (present.isEqualNode(wanted)) {
      return;
    } else if (present instanceof Element && wanted instanceof Element && present.tagName === wanted.tagName) {
      for (const name of present.getAttributeNames()) if (!wanted.hasAttribute(name)) present.removeAttribute(name);
      for (const { name, value } of wanted.attributes) present.setAttribute(name, value);
      patch(present, [...wanted.childNodes]);
    } else {
      present.replaceWith(wanted);
    }
  });
  while (parent.childNodes.length > children.length) parent.lastChild?.remove();
}

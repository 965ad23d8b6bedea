// Describe elements with h(), and patch() the page to match. Text is only ever set as text.

const SVG = "http://www.w3.org/2000/svg";

export function h(name, attributes, ...children) {
  const [tag, ...classes] = name.split(".");
  const all = { ...attributes };
  if (classes.length) all.class = [...classes, all.class].filter(Boolean).join(" ");
  return { tag: tag || "div", attributes: all, children };
}

const shown = (child) => child !== null && child !== undefined && child !== false && child !== "";

// Elements are kept where they can be, so that focus, touches and flashing survive each frame.
export function patch(parent, ...children) {
  const wanted = children.flat(Infinity).filter(shown);
  wanted.forEach((child, i) => {
    const old = parent.childNodes[i];
    const node = child.tag ? element(old, child, parent) : text(old, String(child));
    if (!old) parent.append(node);
    else if (node !== old) old.replaceWith(node);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

function text(old, content) {
  if (old?.nodeType !== Node.TEXT_NODE) return document.createTextNode(content);
  if (old.data !== content) old.data = content;
  return old;
}

function element(old, { tag, attributes, children }, parent) {
  // A new key is a new element, so that a finger on one alert can never land on another.
  const same = old?.localName === tag && (old.getAttribute("key") ?? undefined) === attributes.key;
  const drawn = tag === "svg" || parent.namespaceURI === SVG;
  const node = same
    ? old
    : drawn
      ? document.createElementNS(SVG, tag)
      : document.createElement(tag);
  // A field follows its value, unless it is being typed into.
  const typing = node === document.activeElement && node.value !== node.getAttribute("value");
  if (tag === "input" && attributes.type === "text" && "value" in attributes && !typing) {
    if (node.value !== String(attributes.value)) node.value = attributes.value;
  }
  for (const name of node.getAttributeNames()) {
    if (!(name in attributes)) node.removeAttribute(name);
  }
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === null || value === undefined) node.removeAttribute(name);
    else if (node.getAttribute(name) !== String(value)) node.setAttribute(name, value);
  }
  patch(node, children);
  return node;
}

export const button = (label, action, attributes) =>
  h("button", { type: "button", "data-action": action, ...attributes }, label);

// Builds the pages' elements. Strings only ever become text nodes, so no input can become markup.

/** @typedef {Node | string} Content */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {Content[]} content
 */
export function element(tag, classes, ...content) {
  const made = document.createElement(tag);
  if (classes) made.className = classes;
  made.append(...content);
  return made;
}

/**
 * @param {Content} label
 * @param {() => void} action
 * @param {string} [classes]
 */
export function button(label, action, classes = "") {
  const made = element("button", classes, label);
  made.addEventListener("click", action);
  return made;
}

/**
 * An element of the page's fixed markup.
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function typedById(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no element ${id}`);
  return found;
}

/** @param {string} id */
export function byId(id) {
  return typedById(id, HTMLElement);
}

/**
 * Fills the header's row of figures.
 * @param {[label: string, value: string][]} figures
 */
export function showFigures(figures) {
  byId("figures").replaceChildren(
    ...figures.map(([label, value]) =>
      element("div", "", element("dt", "", label), element("dd", "", value)),
    ),
  );
}

/**
 * Shows the file's own name as the heading, and its whole path on hovering.
 * @param {string} source
 * @param {string} page
 */
export function showSource(source, page) {
  const name = source.slice(source.lastIndexOf("/") + 1) || "Unnamed formula";
  byId("source").textContent = name;
  byId("source").title = source;
  document.title = `${name} · Ben-Jose ${page}`;
}

/**
 * Marks one of several buttons as the one in force.
 * @param {Iterable<Element>} buttons
 * @param {Element | undefined} pressed
 */
export function pressOnly(buttons, pressed) {
  for (const each of buttons) each.setAttribute("aria-pressed", String(each === pressed));
}

import { element } from "./dom.js";
import { numberText } from "./wording.js";

/** @import { Content } from "./dom.js" */

const PAGE_ROWS = 100;

/**
 * A table that builds only the rows of its current page, so that its length costs nothing.
 * @param {string[]} headings
 * @param {number} length
 * @param {(index: number) => Content[]} cellsOf
 * @param {{first: number}} [bookmark] The row to start at, which follows the paging.
 */
export function pagedTable(headings, length, cellsOf, bookmark = { first: 0 }) {
  if (length === 0) return element("p", "empty", "None.");
  const body = element("tbody", "");
  const head = element("tr", "", ...headings.map((heading) => element("th", "", heading)));
  const scroller = element("div", "scroll", element("table", "", element("thead", "", head), body));
  const pager = element("nav", "pager");

  /** @param {number} first */
  function showFrom(first) {
    bookmark.first = first;
    const end = Math.min(length, first + PAGE_ROWS);
    body.replaceChildren();
    for (let index = first; index < end; ++index) {
      body.append(element("tr", "", ...cellsOf(index).map((cell) => element("td", "", cell))));
    }
    scroller.scrollTop = 0;
    range.textContent = `${numberText(first + 1)}–${numberText(end)} of ${numberText(length)}`;
    const last = length - 1 - ((length - 1) % PAGE_ROWS);
    [0, Math.max(0, first - PAGE_ROWS), Math.min(last, first + PAGE_ROWS), last].forEach(
      (target, index) => {
        moves[index].disabled = target === first;
        moves[index].onclick = () => showFrom(target);
      },
    );
  }

  const range = element("span", "");
  const moves = ["First", "Previous", "Next", "Last"].map((label) => element("button", "", label));
  pager.append(range, ...moves);
  pager.hidden = length <= PAGE_ROWS;
  showFrom(bookmark.first);
  return element("div", "paged", scroller, pager);
}

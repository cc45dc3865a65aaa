// Shows the parts of a view that are text.
import { element, find, setText } from "./dom.js";
/** @import { Challenge, Fact } from "./types.js" */

/** @param {Fact} fact */
export function factNode(fact) {
  return element("div", fact.alarm ? "fact alarm" : "fact", element("span", "", fact.label), element("strong", "", fact.value), element("small", "", fact.note));
}

/** @param {string[][]} table */
export function tableNode([header, ...rows]) {
  const row = (/** @type {string[]} */ cells, /** @type {"th" | "td"} */ tag) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  return element("table", "", element("thead", "", row(header, "th")), element("tbody", "", ...rows.map((cells) => row(cells, "td"))));
}

/**
 * A line would otherwise break after the hyphen of a flag.
 * @param {HTMLElement} node
 * @param {string[]} commands
 */
export function showCommands(node, commands) {
  const text = commands.join("\n");
  if (node.textContent !== text) node.replaceChildren(...text.split(/( -[a-z-]+)/).flatMap((part, i) => (i % 2 ? [" ", element("span", "", part.slice(1))] : part)));
}

let toastTimer = 0;

/** @param {string} text to show for a moment, wherever the page is scrolled */
export function toast(text) {
  setText(find("#toast"), text);
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => setText(find("#toast"), ""), 5000);
}

/**
 * Ticks the challenges that are met. A tick stays.
 * @param {HTMLElement} list
 * @param {Challenge[]} challenges
 */
export function showChallenges(list, challenges) {
  challenges.forEach((challenge, i) => {
    const hint = () => element("details", "", element("summary", "", "Hint"), challenge.hint);
    const item = list.children[i] ?? list.appendChild(element("li", "", element("span", "mark", "To do"), element("div", "", challenge.task, hint())));
    if (challenge.met && item.className !== "met") {
      item.className = "met";
      setText(find(".mark", item), "✓ Done");
      toast(`✓ Done: ${challenge.task}`);
    }
  });
  const page = /** @type {HTMLElement} */ (list.closest("section"));
  setText(find(`nav [data-page="${page.id}"] .ticks`), "✓".repeat(page.querySelectorAll("li.met").length));
}

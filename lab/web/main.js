// Turns the pages, and keeps the state of the one that is shown in the link: #feeder?load=2&sun=50.
import { copyButton, find } from "./dom.js";
import { acceptFiles } from "./drop.js";
import { Editor } from "./editor.js";
import { dropped, Engine, parcel } from "./engine.js";
import { Panel } from "./panel.js";
import { toast } from "./results.js";
/** @import { State } from "./types.js" */

class Page {
  /** @type {State} */
  state = {};

  /** @param {HTMLElement} node */
  constructor(node) {
    this.node = node;
    this.tab = /** @type {HTMLAnchorElement} */ (find(`nav [data-page="${node.id}"]`));
    this.panels = [...node.querySelectorAll("[data-panel]")].map(
      (panel) => new Panel(/** @type {HTMLElement} */ (panel), () => this.state, (changes) => this.store(changes)),
    );
  }

  /** @param {State} changes in which "" means the default */
  store(changes) {
    this.state = Object.fromEntries(Object.entries({ ...this.state, ...changes }).filter(([, value]) => value !== ""));
    const query = new URLSearchParams(this.state).toString();
    this.tab.href = `#${this.node.id}${query && "?"}${query}`;
    // Browsers limit how often the address may change.
    clearTimeout(addressTimer);
    addressTimer = window.setTimeout(() => history.replaceState(null, "", shown.tab.href), 300);
  }
}

let addressTimer = 0;
const pages = new Map([...document.querySelectorAll("section")].map((node) => [node.id, new Page(node)]));
const pageCalled = (/** @type {string} */ name) => pages.get(name) ?? [...pages.values()][0];
const editor = new Editor(pageCalled("own").panels[0], (code) => pageCalled("own").store({ code }));
let shown = pageCalled("feeder");

/** @param {string} link */
function turnTo(link) {
  const [, name = "", query = ""] = /^#([^?]*)\??(.*)$/.exec(link) ?? [];
  const before = shown;
  shown = pageCalled(name);
  if (name && !pages.has(name)) toast(`The lab has no page "${name.slice(0, 40)}". It has ${[...pages.keys()].join(", ")}.`);
  shown.state = {};
  shown.store(Object.fromEntries(new URLSearchParams(query)));
  for (const page of pages.values()) {
    page.node.hidden = page !== shown;
    page.tab.ariaCurrent = page === shown ? "page" : null;
  }
  document.title = `${find("h1", shown.node).textContent} · zogrid lab`;
  if (shown !== before) scrollTo(0, 0);
  editor.load(pageCalled("own").state.code ?? "");
  for (const panel of shown.panels) panel.refresh();
}

/**
 * Tells whether the link names a file, or an error does, as when a script misses one of its parts.
 * @param {string} path
 */
function isAwaited(path) {
  const words = (/** @type {string} */ text) => ` ${text.toLowerCase().split(/[\s"':,=]+/).join(" ")} `;
  const mentions = [shown.state.flags ?? "", ...shown.panels.map((panel) => panel.error)];
  return Object.values(shown.state).includes(path) || mentions.some((text) => words(text).includes(words(path)));
}

/** @param {Map<string, Uint8Array>} files */
async function useFiles(files) {
  dropped.disk = new Map([...dropped.disk, ...files]);
  toast("Reading…");
  const sorter = new Engine();
  const view = await sorter.ask({ panel: "files", state: { page: shown.node.id }, files: [...files.keys()] }, () => {});
  sorter.stop();
  const use = view?.use ?? {};
  toast(view?.error ?? `Opened ${[use.case, use.profile].filter(Boolean).join(" and ")}.`);
  if ([...files.keys()].some(isAwaited)) {
    if (use.case === shown.state.case) shown.store({ flags: shown.state.flags ?? use.flags ?? "" });
    return turnTo(shown.tab.hash);
  }
  const page = use.profile ? pageCalled("day") : pageCalled(["day", "own"].includes(shown.node.id) ? shown.node.id : "feeder");
  if (page.node.id === "feeder") page.state = {};
  page.store({ switch: "", ...use, problem: page.node.id === "own" ? "feeder" : "" });
  history.pushState(null, "", page.tab.href);
  turnTo(page.tab.hash);
}

find("#tools").prepend(copyButton("Copy link", () => shown.tab.href));
find("#reset").addEventListener("click", () => (location.hash = shown.node.id));
for (const link of document.querySelectorAll("[data-next]")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    pageCalled(link.getAttribute("data-next") ?? "").tab.click();
  });
}
acceptFiles(useFiles, toast);
addEventListener("hashchange", () => turnTo(location.hash));
if (["", "#feeder"].includes(location.hash)) {
  shown.panels[0].show(parcel.opening);
  requestAnimationFrame(() => setTimeout(() => performance.mark("first picture")));
}
turnTo(location.hash);

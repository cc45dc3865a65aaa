// A panel sends the state of its controls to Go, and shows the view that comes back.
import { Controls } from "./controls.js";
import { button, copyButton, element, find, setText } from "./dom.js";
import { Engine } from "./engine.js";
import { Picture } from "./figures.js";
import { factNode, showChallenges, showCommands, tableNode } from "./results.js";
/** @import { State, View } from "./types.js" */

export class Panel {
  #engine = new Engine();
  #controls = new Controls((changes) => this.#change(changes), (key) => this.#press(key));
  /** @type {Picture[]} */
  #pictures = [];
  /** @type {View} */
  #view = {};
  #figures = element("div", "figures");
  #facts = element("div", "facts");
  #table = element("div", "table");
  #error = element("p", "error");
  #warnings = element("ul", "warnings");
  #commands = element("pre", "commands");
  #progress = element("progress", "");
  /** What was asked for during a run. Only the latest state is worth showing. */
  #wanted = /** @type {{code?: string, save?: boolean} | undefined} */ (undefined);
  /** @type {string[]} */
  #presses = [];
  #running = false;
  #node;
  #name;
  #state;
  #change;

  /**
   * @param {HTMLElement} node
   * @param {() => State} state
   * @param {(changes: State) => void} store
   */
  constructor(node, state, store) {
    this.#node = node;
    this.#name = node.dataset.panel ?? "";
    this.#state = state;
    this.#change = (/** @type {State} */ changes) => {
      store(changes);
      this.refresh();
    };
    this.#error.role = "alert";
    this.#commands.tabIndex = this.#table.tabIndex = 0;
    this.#progress.ariaLabel = "Running";
    const running = element("div", "running", this.#progress, button("Stop", () => this.stop(), "stop"));
    const side = element("div", "side", this.#controls.node);
    node.append(side, element("div", "stage", running, this.#error, this.#figures, this.#facts, this.#table, this.#warnings));
    find(`[data-commands="${this.#name}"]`).append(
      this.#commands,
      copyButton("Copy the command", () => this.#commands.textContent ?? ""),
      button("Save the data", () => this.refresh({ save: true }), "save"),
    );
  }

  /** @param {string} key of a button, which acts on the view of all that was moved before */
  #press(key) {
    this.#presses.push(key);
    if (!this.#running) this.#nextPress();
  }

  #nextPress() {
    for (let key; (key = this.#presses.shift()); ) {
      const sets = this.#view.controls?.find((control) => control.key === key)?.sets;
      if (sets) return this.#change(sets);
    }
  }

  get running() {
    return this.#running;
  }

  /** The error that is shown, or "". */
  get error() {
    return this.#error.textContent ?? "";
  }

  /** Ends the present run, and forgets the earlier ones. */
  stop() {
    this.#wanted = undefined;
    this.#presses = [];
    this.#engine.stop();
  }

  /** @param {{code?: string, save?: boolean}} extra the reader's method to run, or a wish for the data */
  async refresh(extra = {}) {
    this.#wanted = { ...this.#wanted, ...extra };
    if (this.#running) {
      if (extra.code !== undefined) this.#engine.stop(); // the earlier code may never end
      return;
    }
    this.#running = true;
    this.#node.ariaBusy = "true";
    while (this.#wanted) {
      const { code, save } = this.#wanted;
      this.#wanted = undefined;
      this.#progress.removeAttribute("value");
      const request = { panel: this.#name, state: this.#state(), run: code !== undefined, save };
      const view = await this.#engine.ask(request, (share) => (this.#progress.value = share), code);
      if (view) this.show(view);
      else if (!this.#wanted) this.#say("Stopped. What you see is from before. Move a control, or run again.", true);
      if (view?.data) this.#download(view.data);
      if (!this.#wanted) this.#nextPress();
    }
    this.#running = false;
    this.#node.ariaBusy = "false";
  }

  /**
   * @param {string} error
   * @param {boolean} stale whether the figures are those of an earlier state
   */
  #say(error, stale) {
    setText(this.#error, error);
    this.#node.classList.toggle("stale", stale);
    this.#node.dispatchEvent(new CustomEvent("shown", { detail: error }));
  }

  /** @param {View} view */
  show(view) {
    this.#say(view.error ?? "", !view.figures);
    if (!view.controls) return;
    this.#view = view;
    this.#controls.show(view.controls, !this.#wanted);
    const handles = {
      choose: (/** @type {string} */ key, /** @type {string} */ value) => this.#change({ [key]: value }),
      slide: (/** @type {string} */ key, /** @type {number} */ share) => this.#controls.slide(key, share),
    };
    const figures = view.figures ?? [];
    for (const extra of this.#pictures.splice(figures.length)) extra.node.remove();
    figures.forEach((figure, i) => {
      if (!this.#pictures[i]) this.#figures.append((this.#pictures[i] = new Picture(handles)).node);
      this.#pictures[i].show(figure);
    });
    this.#facts.replaceChildren(...(view.facts ?? []).map(factNode));
    this.#table.replaceChildren(view.table ? tableNode(view.table) : "");
    this.#table.hidden = !view.table;
    this.#warnings.replaceChildren(...(view.warnings ?? []).map((warning) => element("li", "", warning)));
    showCommands(this.#commands, view.commands ?? []);
    showChallenges(find(`[data-challenges="${this.#name}"]`), view.challenges ?? []);
  }

  /** @param {string} csv */
  #download(csv) {
    const link = element("a", "");
    link.href = URL.createObjectURL(new Blob([csv], { type: "text/csv" }));
    link.download = `${this.#name}.csv`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
}

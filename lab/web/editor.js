// The editor of the reader's own method. Its Run button is the only way by which code reaches a worker.
import { element, find } from "./dom.js";
import { parcel } from "./engine.js";
/** @import { Panel } from "./panel.js" */

export class Editor {
  #text = /** @type {HTMLTextAreaElement} */ (find("#code"));
  #gutter = find("#gutter");
  #faultyLine = 0;
  #panel;

  /**
   * @param {Panel} panel
   * @param {(code: string) => void} store is given "" for the example
   */
  constructor(panel, store) {
    this.#panel = panel;
    const edited = () => {
      store(this.#text.value === parcel.example ? "" : this.#text.value);
      this.#number();
    };
    const run = () => {
      find("#foreign").hidden = true;
      panel.refresh({ code: this.#text.value });
    };
    this.#text.addEventListener("input", edited);
    this.#text.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
    });
    find("#run").addEventListener("click", run);
    find("#halt").addEventListener("click", () => panel.running && panel.stop());
    find("#example").addEventListener("click", () => {
      // Unlike setting the value, typing can be undone.
      this.#text.focus();
      this.#text.select();
      document.execCommand("insertText", false, parcel.example);
    });
    find('[data-panel="own"]').addEventListener("shown", (event) => {
      this.#faultyLine = Number(/^Line (\d+):/.exec(/** @type {CustomEvent<string>} */ (event).detail)?.[1] ?? 0);
      this.#number();
    });
  }

  /** @param {string} code of a link, or "" */
  load(code) {
    if (this.#text.value === (code || parcel.example)) return;
    this.#panel.stop(); // its results are those of other code
    this.#text.value = code || parcel.example;
    find("#foreign").hidden = !code;
    this.#number();
  }

  #number() {
    const lines = this.#text.value.split("\n");
    this.#text.rows = lines.length + 1;
    this.#gutter.replaceChildren(...lines.map((_, i) => element("div", i + 1 === this.#faultyLine ? "faulty" : "", `${i + 1}`)));
  }
}

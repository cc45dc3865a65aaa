// Shows the controls that Go asks for. An element lasts as long as its key, so that it keeps the focus.
import { button, element, setText } from "./dom.js";
/** @import { Control, State } from "./types.js" */

/** @typedef {(changes: State) => void} Change */
/** @typedef {{node: HTMLElement, show: (control: Control, settled: boolean) => void, slide?: (share: number) => void}} Widget */

/**
 * @param {Control} control
 * @param {string} value
 * @returns {State}
 */
const changeOf = (control, value) => ({ ...Object.fromEntries((control.clears ?? []).map((key) => [key, ""])), [control.key]: value });

/**
 * @param {Control} control
 * @param {Change} change
 * @returns {Widget}
 */
function slider(control, change) {
  const input = element("input", "");
  const name = element("span", "");
  const output = element("span", "value");
  const node = element("div", "control", element("label", "", name, output, input));
  input.type = "range";
  input.name = control.key;
  const moved = () => change(changeOf(control, control.values?.[input.valueAsNumber] ?? ""));
  input.addEventListener("input", moved);
  if (control.kind === "timeline") node.append(player(input, moved));
  return {
    node,
    show(now, settled) {
      control = now;
      setText(name, now.label);
      setText(output, now.text);
      input.max = `${(now.values?.length ?? 1) - 1}`;
      input.setAttribute("aria-label", now.label);
      input.setAttribute("aria-valuetext", now.text);
      if (settled) input.valueAsNumber = now.index;
    },
    slide(share) {
      input.valueAsNumber = share * Number(input.max);
      moved();
    },
  };
}

/**
 * Makes the button that moves a slider on by itself.
 * @param {HTMLInputElement} input
 * @param {() => void} moved
 */
function player(input, moved) {
  const framePause = 120;
  let timer = 0;
  const pause = () => {
    clearInterval(timer);
    timer = 0;
    made.textContent = "Play";
  };
  const made = button("Play", () => {
    if (timer) return pause();
    if (input.value === input.max) input.value = "0";
    made.textContent = "Pause";
    timer = window.setInterval(() => {
      if (input.value === input.max || !input.offsetParent) return pause();
      input.stepUp();
      moved();
    }, framePause);
  }, "play");
  return made;
}

/**
 * @param {Control} control
 * @param {Change} change
 * @returns {Widget}
 */
function choice(control, change) {
  const select = element("select", "");
  let listed = "";
  select.name = control.key;
  select.addEventListener("change", () => change(changeOf(control, select.value)));
  return {
    node: element("div", "control", element("label", "", element("span", "", control.label), select)),
    show(now, settled) {
      control = now;
      const options = JSON.stringify(now.values);
      if (options !== listed) select.replaceChildren(...(now.values ?? []).map((value, i) => new Option(now.labels?.[i], value)));
      if (options !== listed || settled) select.selectedIndex = now.index;
      listed = options;
    },
  };
}

/**
 * @param {Control} control
 * @param {Change} change
 * @returns {Widget}
 */
function field(control, change) {
  const input = Object.assign(element("input", ""), { name: control.key, placeholder: control.hint, spellcheck: false, autocapitalize: "off" });
  input.addEventListener("change", () => change(changeOf(control, input.value)));
  return {
    node: element("div", "control", element("label", "", element("span", "", control.label), input)),
    show(now, settled) {
      if (settled && document.activeElement !== input) input.value = now.text;
    },
  };
}

/**
 * @param {Control} control
 * @param {(key: string) => void} press
 * @returns {Widget}
 */
function action(control, press) {
  const node = button("", () => press(control.key), "action");
  node.name = control.key;
  return {
    node,
    show(now) {
      setText(node, now.label);
      node.ariaDisabled = `${!now.sets}`;
    },
  };
}

export class Controls {
  node = element("div", "controls");
  /** @type {Map<string, Widget>} */
  #widgets = new Map();
  #change;
  #press;

  /**
   * @param {Change} change
   * @param {(key: string) => void} press
   */
  constructor(change, press) {
    this.#change = change;
    this.#press = press;
  }

  /**
   * @param {Control[]} controls
   * @param {boolean} settled whether the reader has moved nothing since they were asked for
   */
  show(controls, settled) {
    for (const [key, widget] of this.#widgets) {
      if (controls.some((control) => control.key === key)) continue;
      widget.node.remove();
      this.#widgets.delete(key);
    }
    controls.forEach((control, place) => {
      let widget = this.#widgets.get(control.key);
      const isNew = !widget;
      if (!widget) {
        const make = { choice, text: field }[control.kind] ?? slider;
        widget = control.kind === "button" ? action(control, this.#press) : make(control, this.#change);
        this.#widgets.set(control.key, widget);
        this.node.insertBefore(widget.node, this.node.children[place] ?? null);
      }
      widget.show(control, settled || isNew);
    });
  }

  /**
   * @param {string} key
   * @param {number} share of the slider's length
   */
  slide(key, share) {
    this.#widgets.get(key)?.slide?.(share);
  }
}

// Shows the shapes that Go has drawn.
import { element, setText } from "./dom.js";
/** @import { Figure, Key } from "./types.js" */

// A reader's method shares the worker that sends the shapes, so only harmless tags are made.
const shapeTags = new Set(["path", "circle", "rect", "text"]);

/** @type {WeakMap<Element, string[]>} */
const shapeOf = new WeakMap();

/** @param {string} tag */
const svgElement = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);

/** @param {string[]} shape */
function newShape(shape) {
  const [tag, text, ...attributes] = shape;
  const made = svgElement(shapeTags.has(tag) ? tag : "g");
  for (let i = 0; i < attributes.length; i += 2) {
    if (attributes[i + 1]) made.setAttribute(attributes[i], attributes[i + 1]);
  }
  if (text) (tag === "text" ? made : made.appendChild(svgElement("title"))).textContent = text;
  shapeOf.set(made, shape);
  return made;
}

/**
 * Replaces only the shapes that have changed.
 * @param {Element} svg
 * @param {string[][]} shapes
 */
function paint(svg, shapes) {
  const old = [...svg.children];
  shapes.forEach((shape, i) => {
    const before = old[i] && shapeOf.get(old[i]);
    if (!before) svg.append(newShape(shape));
    else if (before.length !== shape.length || before.some((word, k) => word !== shape[k])) old[i].replaceWith(newShape(shape));
  });
  for (const extra of old.slice(shapes.length)) extra.remove();
}

/** @param {Key} key */
function legendEntry(key) {
  const sample = svgElement("svg");
  sample.setAttribute("viewBox", "0 0 30 10");
  sample.append(newShape(["path", "", "d", "M1 5H29", "stroke", key.colour, "stroke-width", `${key.width}`, "stroke-dasharray", key.dashes]));
  return element("span", "", sample, key.label);
}

/** @typedef {{choose: (key: string, value: string) => void, slide: (key: string, share: number) => void}} Handles */

export class Picture {
  #svg = /** @type {SVGSVGElement} */ (svgElement("svg"));
  #caption = element("figcaption", "");
  #legend = element("div", "legend");
  /** @type {Figure["drag"]} */
  #drag;
  node = element("figure", "", this.#caption, this.#svg, this.#legend);

  /** @param {Handles} handles */
  constructor(handles) {
    const svg = this.#svg;
    svg.setAttribute("role", "img");
    /** @param {PointerEvent} event */
    const follow = (event) => {
      if (!this.#drag || !svg.hasPointerCapture(event.pointerId)) return;
      const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
      const [left, top, width, height] = this.#drag.box;
      handles.slide(this.#drag.across, (at.x - left) / width);
      handles.slide(this.#drag.up, (top + height - at.y) / height);
    };
    svg.addEventListener("pointermove", follow);
    svg.addEventListener("pointerdown", (event) => {
      const { key, value } = /** @type {SVGElement} */ (event.target).dataset;
      if (key && value) handles.choose(key, value);
      if (this.#drag) svg.setPointerCapture(event.pointerId);
      follow(event);
    });
  }

  /** @param {Figure} figure */
  show(figure) {
    this.#drag = figure.drag;
    this.node.className = `span${figure.span}${figure.drag ? " draggable" : ""}`;
    setText(this.#caption, figure.title);
    this.#svg.setAttribute("viewBox", `0 0 ${figure.width} ${figure.height}`);
    this.#svg.setAttribute("aria-label", figure.title);
    paint(this.#svg, figure.shapes);
    this.#legend.replaceChildren(...figure.legend.map(legendEntry));
  }
}

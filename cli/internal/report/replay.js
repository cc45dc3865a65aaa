// @ts-check
"use strict";

/**
 * @typedef {{X: number, Y: number}} Point
 * @typedef {{name: string, at: Point, source: boolean, shown: boolean}} Bus
 * @typedef {{path: Point[], buses: number[], rated: number[], shownFrom: number}} Wire
 * @typedef {{vm_pu: number[], curtailed_kw: number[], curtailed_kvar: number[], loadings?: number[]}} Frame
 * @typedef {{frames: Frame[], standings: string[], largestKva: number, asked: boolean, curves: {cursors: number[][]}[]}} Run
 * @typedef {{buses: Bus[], wires: Wire[], width: number, height: number, limits: number[], range: number[], stops: number[][],
 *   rated: string[], overloaded: number, solar: boolean, runs: Run[]}} Feeder
 */

const CELL = 24;

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function addShape(parent, tag, attributes) {
  const shape = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value));
  parent.append(shape);
  return shape;
}

/**
 * @param {Feeder} feeder
 * @param {number} vmPu
 */
function voltageColour({ range, stops }, vmPu) {
  const position = Math.min(Math.max((vmPu - range[0]) / (range[1] - range[0]), 0), 1) * (stops.length - 1);
  const below = Math.min(Math.floor(position), stops.length - 2);
  return `rgb(${stops[below].map((from, i) => Math.round(from + (stops[below + 1][i] - from) * (position - below)))})`;
}

/**
 * Draws the wires and buses, and returns a function that shows a frame on them.
 * @param {Element} svg
 * @param {Feeder} feeder
 * @param {(bus: number) => void} onPoint
 * @returns {(run: Run, frame: Frame, chosen: number) => void}
 */
function drawMap(svg, feeder, onPoint) {
  const centre = (/** @type {Bus} */ { at }) => ({ cx: at.X * CELL, cy: at.Y * CELL });
  const ink = Math.max(1, feeder.width / 45, feeder.height / 35), margin = ink * CELL; // a large map is shrunk, and its marks must not vanish
  svg.setAttribute("viewBox", `${-margin} ${-margin} ${feeder.width * CELL + 2 * margin} ${feeder.height * CELL + 2 * margin}`);
  const lines = feeder.wires.map(({ path }) =>
    addShape(svg, "polyline", { class: "wire", points: path.map(({ X, Y }) => `${X * CELL},${Y * CELL}`).join(" ") }));
  for (const { at } of feeder.buses.filter((bus) => bus.shown && bus.source)) {
    addShape(svg, "rect", { x: at.X * CELL - 9 * ink, y: at.Y * CELL - 9 * ink, width: 18 * ink, height: 18 * ink, fill: "#444" });
  }
  const discs = feeder.buses.map((bus) => (bus.shown ? addShape(svg, "circle", { class: "bus", ...centre(bus) }) : null));
  feeder.buses.forEach((bus, i) => {
    if (!bus.shown) return;
    addShape(svg, "circle", { class: "target", r: CELL / 2, "data-bus": bus.name, ...centre(bus) }).addEventListener("pointerenter", () => onPoint(i));
  });
  const pointer = addShape(svg, "circle", { class: "pointer", r: 0 });

  return (run, frame, chosen) => {
    lines.forEach((line, i) => {
      const { path, rated, shownFrom } = feeder.wires[i], end = path[path.length - 1];
      const loading = Math.max(0, ...rated.map((element) => frame.loadings?.[element] ?? 0)), overloaded = loading > feeder.overloaded;
      const hidden = path[0].X === end.X && path[0].Y === end.Y; // behind its buses, as it has no length
      line.setAttribute("stroke-width", String(ink * (hidden && overloaded ? 1.4 * CELL : 1 + 6 * Math.min(loading, 1.5))));
      line.setAttribute("visibility", loading < shownFrom ? "hidden" : "visible");
      line.classList.toggle("overloaded", overloaded);
    });
    discs.forEach((disc, bus) => {
      const vmPu = frame.vm_pu[bus], kva = Math.hypot(frame.curtailed_kw[bus], frame.curtailed_kvar[bus]);
      const metered = vmPu !== 0;
      disc?.setAttribute("r", String(metered ? ink * (4.5 + 10 * Math.sqrt(kva / run.largestKva)) : 2));
      disc?.setAttribute("fill", metered ? voltageColour(feeder, vmPu) : "#ccc");
      disc?.classList.toggle("outside", metered && (vmPu < feeder.limits[0] - 1e-5 || vmPu > feeder.limits[1] + 1e-5));
    });
    if (chosen < 0) return;
    for (const [name, value] of Object.entries({ r: 15 * ink, ...centre(feeder.buses[chosen]) })) pointer.setAttribute(name, String(value));
  };
}

/**
 * @param {Feeder} feeder
 * @param {Run} run
 * @param {Frame} frame
 * @param {number} bus
 */
function describeBus(feeder, run, frame, bus) {
  if (frame.vm_pu[bus] === 0) return "no meter";
  const kvar = frame.curtailed_kvar[bus], voltage = `${frame.vm_pu[bus].toFixed(4)} p.u.`;
  const curtailed = `${run.asked ? "asked to curtail up to" : "curtailed by"} ${frame.curtailed_kw[bus].toFixed(1)} kW`;
  if (!feeder.solar) return `${voltage}, ${curtailed} and ${kvar.toFixed(1)} kVAr`;
  return `${voltage}, solar ${curtailed}, ${kvar < 0 ? "absorbing" : "injecting"} ${Math.abs(kvar).toFixed(1)} kVAr`;
}

/**
 * @param {Feeder} feeder
 * @param {Frame} frame
 * @param {number} bus
 */
function describeLoadings(feeder, frame, bus) {
  const elements = feeder.wires.filter((wire) => wire.buses.includes(bus)).flatMap((wire) => wire.rated);
  return elements.map((element) => `; ${feeder.rated[element]} at ${(100 * (frame.loadings?.[element] ?? 0)).toFixed(0)}%`).join("");
}

/**
 * Shows a run's curves alone, with a frame marked on each.
 * @param {Element} root
 * @param {Run} run
 * @param {number} method
 * @param {number} at
 */
function showCurves(root, run, method, at) {
  const all = /** @type {NodeListOf<HTMLElement>} */ (root.querySelectorAll(".curves"));
  all.forEach((curves, i) => curves.toggleAttribute("hidden", i !== method));
  /** @type {NodeListOf<HTMLElement>} */ (all[method].querySelectorAll(".cursor")).forEach((cursor, i) => {
    const [from, to] = run.curves[i].cursors[at];
    cursor.style.left = `${100 * from}%`;
    cursor.style.width = `${100 * (to - from)}%`;
  });
}

/** @param {Element} root */
function setUpReplay(root) {
  const part = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (root.querySelector(selector));
  /** @type {Feeder} */
  const feeder = JSON.parse(part("script").textContent ?? "");
  const method = /** @type {HTMLSelectElement} */ (part("select")), slider = /** @type {HTMLInputElement} */ (part("input"));
  const buses = feeder.buses.flatMap((bus, i) => (bus.shown ? [i] : []));
  let chosen = -1, timer = 0;

  const choose = (/** @type {number} */ bus) => {
    chosen = bus;
    show();
  };
  const showOnMap = drawMap(part(".map"), feeder, choose);
  function show() {
    const run = feeder.runs[method.selectedIndex], at = slider.valueAsNumber, frame = run.frames[at];
    showOnMap(run, frame, chosen);
    showCurves(root, run, method.selectedIndex, at);
    slider.setAttribute("aria-valuetext", run.standings[at]);
    part(".standing").textContent = run.standings[at];
    if (chosen < 0) return;
    part(".bus-values").textContent =
      `Bus ${feeder.buses[chosen].name}: ${describeBus(feeder, run, frame, chosen)}${describeLoadings(feeder, frame, chosen)}`;
  }
  function pause() {
    clearInterval(timer);
    timer = 0;
    part("button").textContent = "Play";
  }
  function play() {
    if (slider.value === slider.max) slider.value = "0";
    part("button").textContent = "Pause";
    show();
    timer = window.setInterval(() => {
      slider.stepUp();
      show();
      if (slider.value === slider.max) pause();
    }, 180);
  }
  function showEnd() {
    pause();
    slider.max = String(feeder.runs[method.selectedIndex].frames.length - 1);
    slider.value = slider.max;
    show();
  }

  method.addEventListener("change", showEnd);
  slider.addEventListener("input", show);
  part("button").addEventListener("click", () => (timer ? pause() : play()));
  part(".map").addEventListener("keydown", (event) => {
    const move = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    choose(buses[Math.min(Math.max(buses.indexOf(chosen) + move, 0), buses.length - 1)]);
  });
  part(".least").textContent = `Voltage: ${feeder.range[0].toFixed(2)}`;
  part(".most").textContent = `${feeder.range[1].toFixed(2)} p.u`;
  part(".scale").style.background = `linear-gradient(to right, ${feeder.stops.map((stop) => `rgb(${stop})`)})`;
  showEnd();
}

document.querySelectorAll(".replay").forEach(setUpReplay);

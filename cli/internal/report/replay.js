// @ts-check
"use strict";

/**
 * @typedef {{column: number, lane: number, parent: number, shown: boolean}} Place
 * @typedef {{queries: number, violation: number, vm_pu: number[], curtailed_kw: number[], curtailed_kvar: number[]}} Frame
 * @typedef {{label: string, frames: Frame[], values: number[], times: string[], largestKva: number}} Run
 * @typedef {{busNames: string[], places: Place[], limits: number[], range: number[], stops: number[][],
 *   quantity: string, log: boolean, solar: boolean, day: ?{steps: number, ticks: {Value: number, Label: string}[]}, runs: Run[]}} Feeder
 */

const CELL = 24;

/** @param {Element} parent @param {string} tag @param {Record<string, string | number>} attributes @returns {Element} */
function addShape(parent, tag, attributes) {
  const shape = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value));
  parent.append(shape);
  return shape;
}

/** @param {number} value @returns {string} */
function shortNumber(value) {
  return value !== 0 && Math.abs(value) < 0.01 ? value.toExponential(1) : value.toPrecision(3);
}

/** @param {Feeder} feeder @param {number} vmPu @returns {string} */
function voltageColour({ range, stops }, vmPu) {
  const position = Math.min(Math.max((vmPu - range[0]) / (range[1] - range[0]), 0), 1) * (stops.length - 1);
  const below = Math.min(Math.floor(position), stops.length - 2);
  return `rgb(${stops[below].map((from, i) => Math.round(from + (stops[below + 1][i] - from) * (position - below)))})`;
}

/**
 * Draws the wires and buses, and returns a function that shows a frame on them.
 * @param {Element} svg @param {Feeder} feeder @param {(bus: number) => void} onPoint
 * @returns {(run: Run, frame: Frame, chosen: number) => void}
 */
function drawMap(svg, feeder, onPoint) {
  const shown = feeder.places.filter((place) => place.shown);
  const columns = Math.max(...shown.map((place) => place.column)), lanes = Math.max(...shown.map((place) => place.lane));
  const stretch = Math.max(1, (1.6 * lanes) / (columns + 1));
  const centre = (/** @type {Place} */ place) => ({ cx: place.column * CELL * stretch, cy: place.lane * CELL });
  svg.setAttribute("viewBox", `${-CELL} ${-CELL} ${(columns * stretch + 2) * CELL} ${(lanes + 2) * CELL}`);
  for (const place of shown) {
    const to = centre(place), from = centre(feeder.places[place.parent] ?? place);
    addShape(svg, "path", { class: "wire", d: `M${from.cx} ${from.cy}V${to.cy}H${to.cx}` });
    if (place.parent < 0) addShape(svg, "rect", { x: to.cx - 9, y: to.cy - 9, width: 18, height: 18, fill: "#444" });
  }
  const discs = feeder.places.map((place) => (place.shown ? addShape(svg, "circle", { class: "bus", ...centre(place) }) : null));
  feeder.places.forEach((place, bus) => {
    if (!place.shown) return;
    addShape(svg, "circle", { class: "target", r: CELL / 2, "data-bus": feeder.busNames[bus], ...centre(place) })
      .addEventListener("pointerenter", () => onPoint(bus));
  });
  const pointer = addShape(svg, "circle", { class: "pointer", r: 0 });

  return (run, frame, chosen) => {
    discs.forEach((disc, bus) => {
      const vmPu = frame.vm_pu[bus], kva = Math.hypot(frame.curtailed_kw[bus], frame.curtailed_kvar[bus]);
      const metered = vmPu !== 0;
      disc?.setAttribute("r", String(metered ? 4.5 + 10 * Math.sqrt(kva / run.largestKva) : 2));
      disc?.setAttribute("fill", metered ? voltageColour(feeder, vmPu) : "#ccc");
      disc?.classList.toggle("outside", metered && (vmPu < feeder.limits[0] - 1e-5 || vmPu > feeder.limits[1] + 1e-5));
    });
    if (chosen < 0) return;
    for (const [name, value] of Object.entries({ r: 15, ...centre(feeder.places[chosen]) })) pointer.setAttribute(name, String(value));
  };
}

/** @param {Element} svg @param {Feeder} feeder @param {Run} run @param {number} at */
function drawCurve(svg, feeder, run, at) {
  const [left, right, top, bottom] = [52, 325, 24, 222];
  const heights = run.values.map((value) => (feeder.log ? Math.log10(value) : value));
  let least = Math.min(...heights), most = Math.max(...heights);
  if (feeder.log) [least, most] = [Math.floor(least), Math.ceil(most)];
  if (most === least) most += 1;
  const decades = Math.max(1, Math.log10(run.frames[run.frames.length - 1].queries));
  const x = (/** @type {number} */ queries) =>
    left + (right - left) * (feeder.day ? queries / feeder.day.steps : Math.log10(Math.max(queries, 1)) / decades);
  const ticks = feeder.day?.ticks ?? Array.from({ length: Math.floor(decades) + 1 }, (_, power) => ({ Value: 10 ** power, Label: String(10 ** power) }));
  const y = (/** @type {number} */ height) => bottom - ((bottom - top) * (height - least)) / (most - least);
  const label = (/** @type {string} */ text, /** @type {number} */ atX, /** @type {number} */ atY, /** @type {string} */ anchor) => {
    addShape(svg, "text", { x: atX, y: atY, "text-anchor": anchor }).textContent = text;
  };

  svg.replaceChildren();
  for (const tick of ticks) {
    addShape(svg, "path", { class: "rule", d: `M${x(tick.Value)} ${top}V${bottom}` });
    label(tick.Label, x(tick.Value), bottom + 15, "middle");
  }
  const stride = feeder.log ? Math.ceil((most - least) / 6) : (most - least) / 4;
  for (let i = 0; i <= 6 && i * stride <= most - least; i++) {
    const height = least + i * stride;
    addShape(svg, "path", { class: "rule", d: `M${left} ${y(height)}H${right}` });
    label(feeder.log ? `1e${height}` : shortNumber(height), left - 6, y(height) + 4, "end");
  }
  label(feeder.day ? "Time of day" : "Queries", (left + right) / 2, bottom + 32, "middle");
  label(feeder.quantity, left, top - 10, "start");
  addShape(svg, "polyline", { class: "trace", points: run.frames.map((frame, i) => `${x(frame.queries)},${y(heights[i])}`).join(" ") });
  addShape(svg, "circle", { class: "cursor", r: 5, cx: x(run.frames[at].queries), cy: y(heights[at]) });
}

/** @param {Feeder} feeder @param {Frame} frame @param {number} bus @returns {string} */
function describeBus(feeder, frame, bus) {
  if (frame.vm_pu[bus] === 0) return "no meter";
  const kvar = frame.curtailed_kvar[bus], voltage = `${frame.vm_pu[bus].toFixed(4)} p.u.`, kw = `${frame.curtailed_kw[bus].toFixed(1)} kW`;
  if (!feeder.solar) return `${voltage}, curtailed by ${kw} and ${kvar.toFixed(1)} kVAr`;
  return `${voltage}, solar curtailed by ${kw}, ${kvar < 0 ? "absorbing" : "injecting"} ${Math.abs(kvar).toFixed(1)} kVAr`;
}

/** @param {Element} root */
function setUpReplay(root) {
  const part = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (root.querySelector(selector));
  /** @type {Feeder} */
  const feeder = JSON.parse(part("script").textContent ?? "");
  const method = /** @type {HTMLSelectElement} */ (part("select")), slider = /** @type {HTMLInputElement} */ (part("input"));
  const buses = feeder.places.flatMap((place, bus) => (place.shown ? [bus] : []));
  let chosen = -1, timer = 0;

  const choose = (/** @type {number} */ bus) => {
    chosen = bus;
    show();
  };
  const showOnMap = drawMap(part(".map"), feeder, choose);
  function show() {
    const run = feeder.runs[method.selectedIndex], at = slider.valueAsNumber, frame = run.frames[at];
    showOnMap(run, frame, chosen);
    drawCurve(part(".curve"), feeder, run, at);
    slider.setAttribute("aria-valuetext", feeder.day ? run.times[at] : `${frame.queries} queries`);
    part(".standing").textContent = `${feeder.day ? run.times[at] : frame.queries}: ` +
      `${feeder.quantity.toLowerCase()} ${run.values[at].toPrecision(3)}, violation ${frame.violation.toPrecision(2)}`;
    if (chosen >= 0) part(".bus-values").textContent = `Bus ${feeder.busNames[chosen]}: ${describeBus(feeder, frame, chosen)}`;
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
    timer = setInterval(() => {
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

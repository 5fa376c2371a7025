// @ts-check
// Draws a small graph as a network, and a grid as a heat map.
import { getJSON } from "./api.js";
import { byId, element, setText } from "./dom.js";
import { counted, grouped } from "./words.js";
/** @import {Frame, HeatMap, Job, Layout, Network} from "./shapes.js" */

const canvas = /** @type {HTMLCanvasElement} */ (byId("canvas"));
const blank = "------";

let jobID = "", caption = "", fetching = false;
/** @type {Layout | undefined} */ let layout;
/** @type {Frame | undefined} */ let frame;
/** @type {number[]} the ends of the chosen conflict */ let marked = [];
/** @type {(x: number, y: number) => number} the vertex at a point of the canvas, or -1 */ let vertexAt = () => -1;

/** Fetches what is new, and does not hold up the rest of the page. @param {Job} job */
export async function showDrawing(job) {
  if (job.id !== jobID) {
    [jobID, layout, frame, marked] = [job.id, undefined, undefined, []];
    byId("drawing").hidden = byId("undrawn").hidden = true;
  }
  if (layout?.kind === "summary" || fetching || frame?.seq === job.status.seq) return;
  fetching = true;
  try {
    /** @type {Layout | undefined} */
    let arranged = layout ?? await getJSON(`jobs/${job.id}/layout`);
    /** @type {Frame | undefined} */
    const next = arranged?.kind === "summary" ? undefined : await getJSON(`jobs/${job.id}/frame?has=${frame?.seq ?? ""}`);
    if (next && next.edition !== arranged?.edition) arranged = await getJSON(`jobs/${job.id}/layout`);
    if (job.id !== jobID || next && next.edition !== arranged?.edition) return;
    if (arranged !== layout) marked = [];
    layout = arranged;
    byId("undrawn").hidden = layout?.kind !== "summary";
    if (next) showFrame(next, job);
  } catch (error) {
    setText("caption", `not up to date: ${error instanceof Error ? error.message : error}`);
  } finally {
    fetching = false;
  }
}

/** @param {Frame} next @param {Job} job */
function showFrame(next, job) {
  if (!layout || layout.kind === "summary") return;
  frame = next;
  caption = frame.progress ? `progress only: this binary cannot read the values of ${job.app}` : `after ${counted(frame.seq, "journal record", "journal records")}`;
  byId("drawing").hidden = false;
  setText("drawing-title", layout.kind === "heatmap" ? `Grid of ${grouped(layout.grid.rows)} × ${grouped(layout.grid.columns)}` : "Graph");
  setText("caption", caption);
  showLegend(frame, layout.ramp);
  redraw();
}

/** @param {Frame} frame @param {string[]} ramp */
function showLegend({ scale, legend = [], unlisted, waiting }, ramp) {
  /** @param {string} background @param {string} kind */
  const swatch = (background, kind = "") => {
    const made = element("i", { class: kind });
    made.style.background = background;
    return made;
  };
  /** @param {number} x */
  const bound = (x) => element("bdi", {}, String(Number(x.toPrecision(4))));
  const items = legend.map((c) => element("li", {}, swatch(c.color), element("bdi", {}, c.label.slice(0, 40)), `×${grouped(c.vertices)}`));
  if (scale) {
    items.unshift(element("li", {}, bound(scale.low), swatch(`linear-gradient(to right, ${ramp})`, "ramp"), bound(scale.high), scale.logarithmic ? "logarithmic" : ""));
  }
  if (unlisted) items.push(element("li", {}, `and ${grouped(unlisted)} more`));
  if (waiting) items.push(element("li", {}, swatch("none", "waiting"), `waiting ×${grouped(waiting)}`));
  byId("legend").replaceChildren(...items);
}

/** @param {string[]} names */
export function markVertices(names) {
  const all = layout && layout.kind !== "summary" ? layout.names : [];
  marked = names.map((name) => all.indexOf(name)).filter((v) => v >= 0);
  redraw();
}

/** @typedef {{pen: CanvasRenderingContext2D, colorOf: (v: number) => string | undefined, faint: string, rule: string, paper: string, ink: string}} Easel */

export function redraw() {
  const pen = canvas.getContext("2d"), colors = frame?.colors;
  if (!pen || !layout || !colors || !canvas.clientWidth) return;
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const style = getComputedStyle(canvas);
  /** @type {Easel} */
  const easel = {
    pen, faint: style.color, rule: style.borderTopColor, paper: style.backgroundColor, ink: getComputedStyle(document.body).color,
    colorOf: (v) => (colors.startsWith(blank, 6 * v) ? undefined : `#${colors.slice(6 * v, 6 * v + 6)}`),
  };
  if (layout.kind === "network") drawNetwork(easel, layout);
  else if (layout.kind === "heatmap") drawHeatMap(easel, layout);
}

/** @param {Easel} easel @param {Network} network */
function drawNetwork({ pen, colorOf, faint, paper, ink }, { width, height, centers, radii, edges = [], hubs = [], names }) {
  const fit = Math.min(canvas.width / width, canvas.height / height), pixel = devicePixelRatio;
  const across = Math.min(canvas.width / width, 1.25 * fit);
  const points = centers.map(({ x, y }, v) => ({
    x: canvas.width / 2 + (x - width / 2) * across, y: canvas.height / 2 + (y - height / 2) * fit, r: Math.max(1.5 * pixel, radii[v] * fit),
  }));
  /** @param {number[]} ends */
  const join = (ends) => {
    pen.beginPath();
    ends.forEach((v, i) => (i % 2 ? pen.lineTo(points[v].x, points[v].y) : pen.moveTo(points[v].x, points[v].y)));
    pen.stroke();
  };
  /** @param {number} v @param {number} margin @param {string} outline */
  const circle = (v, margin, outline) => {
    pen.beginPath();
    pen.arc(points[v].x, points[v].y, points[v].r + margin, 0, 2 * Math.PI);
    pen.strokeStyle = outline;
    pen.stroke();
  };
  Object.assign(pen, { strokeStyle: faint, lineWidth: 0.8 * pixel, globalAlpha: Math.min(0.6, 0.04 + 600 / edges.length) });
  join(edges);
  Object.assign(pen, { lineWidth: 1.5 * pixel, globalAlpha: 1 });
  points.forEach((_, v) => {
    const color = colorOf(v);
    circle(v, color ? 0 : -0.6 * pixel, !color ? faint : points[v].r > 2.5 * pixel ? paper : "transparent");
    pen.fillStyle = color ?? paper;
    pen.fill();
  });
  Object.assign(pen, { strokeStyle: ink, lineWidth: 2 * pixel });
  if (marked.length === 2) join(marked);
  for (const v of marked) circle(v, 3 * pixel, ink);
  labelHubs(pen, hubs.map((v) => ({ ...points[v], name: names[v] })), ink, paper);
  vertexAt = (x, y) => points.findIndex((p) => Math.hypot(p.x - x, p.y - y) <= p.r + 2 * pixel);
}

/**
 * Writes each name above its disc, unless a busier hub's is in the way.
 * @param {CanvasRenderingContext2D} pen @param {{x: number, y: number, r: number, name: string}[]} hubs @param {string} ink @param {string} paper
 */
function labelHubs(pen, hubs, ink, paper) {
  const size = 12 * devicePixelRatio, letters = 24;
  Object.assign(pen, { font: `600 ${size}px system-ui, sans-serif`, textAlign: "center", fillStyle: ink, strokeStyle: paper, lineWidth: size / 3, lineJoin: "round" });
  /** @type {{x: number, y: number, reach: number}[]} */
  const taken = [];
  for (const hub of hubs) {
    const text = hub.name.length > letters ? `${hub.name.slice(0, letters - 1)}…` : hub.name;
    const label = { x: hub.x, y: Math.max(size, hub.y - hub.r - size / 3), reach: pen.measureText(text).width / 2 };
    if (taken.some((other) => Math.abs(other.x - label.x) < other.reach + label.reach && Math.abs(other.y - label.y) < size)) continue;
    taken.push(label);
    pen.strokeText(text, label.x, label.y);
    pen.fillText(text, label.x, label.y);
  }
}

/** @param {Easel} easel @param {HeatMap} map */
function drawHeatMap({ pen, colorOf, rule, ink }, { grid: { rows, columns, cells } }) {
  const side = Math.min(canvas.width / columns, canvas.height / rows);
  const left = (canvas.width - side * columns) / 2, top = (canvas.height - side * rows) / 2;
  /** Whole pixels leave no seams. @param {number} cell @returns {[number, number, number, number]} */
  const box = (cell) => {
    const x = left + side * (cell % columns), y = top + side * Math.floor(cell / columns);
    return [Math.round(x), Math.round(y), Math.max(1, Math.round(x + side) - Math.round(x)), Math.max(1, Math.round(y + side) - Math.round(y))];
  };
  cells.forEach((v, cell) => {
    if (v < 0) return;
    pen.fillStyle = colorOf(v) ?? rule;
    pen.fillRect(...box(cell));
  });
  Object.assign(pen, { strokeStyle: ink, lineWidth: 2 * devicePixelRatio });
  for (const v of marked) pen.strokeRect(...box(cells.indexOf(v)));
  vertexAt = (x, y) => {
    const column = Math.floor((x - left) / side);
    return column < 0 || column >= columns ? -1 : cells[Math.floor((y - top) / side) * columns + column] ?? -1;
  };
}

canvas.addEventListener("pointermove", ({ offsetX, offsetY }) => {
  const v = vertexAt(offsetX * devicePixelRatio, offsetY * devicePixelRatio);
  const name = layout && layout.kind !== "summary" && layout.names[v];
  setText("caption", name ? `vertex ${name}${frame?.values ? ` = ${frame.values[v]}` : ""}` : caption);
});
canvas.addEventListener("pointerleave", () => setText("caption", caption));
new ResizeObserver(redraw).observe(canvas);

// @ts-check

/** @import { uPlot } from "../../../deps/uplot.ts" */
/** @typedef {[x: number, y: number]} Point In CSS pixels from the plotting area's corner. */
/** @typedef {{ color: string, width?: number, alpha?: number }} Ink A theme's colour, by name. */

/** The font of all text on a canvas. */
export const FONT = "12px system-ui, sans-serif";

const RULER = document.createElement("canvas").getContext("2d");
if (RULER !== null) RULER.font = FONT;

/**
 * A colour of the theme in force.
 * @param {string} name
 */
export function themeColor(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/**
 * How wide a text is on a canvas.
 * @param {string} text
 */
export function textWidth(text) {
  return RULER?.measureText(text).width ?? 0;
}

/**
 * A name on one line, cut to a width.
 * @param {string} name
 * @param {number} width
 */
export function shortened(name, width) {
  const letters = [...name.replace(/[\s\p{Bidi_Control}]/gu, " ")].slice(0, width);
  if (textWidth(letters.join("")) <= width) return letters.join("");
  while (letters.length > 1 && textWidth(`${letters.join("")}…`) > width) letters.pop();
  return `${letters.join("")}…`;
}

/** Draws on a plot, whatever the screen's density. */
export class Pen {
  #plot;
  /** @type {Record<string, string>} Looking a colour up for each of thousands of dots is slow. */
  #colors = {};

  /**
   * Lets a function draw, and leaves the canvas as uPlot expects it.
   * @param {uPlot} plot
   * @param {(pen: Pen) => void} draw
   */
  static lend(plot, draw) {
    const { ctx, bbox } = plot;
    ctx.save();
    ctx.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, bbox.left, bbox.top);
    Object.assign(ctx, { font: FONT, lineCap: "round", lineJoin: "round", textBaseline: "middle" });
    const pen = new Pen(plot);
    // A zoomed picture has lines that go on past its edges.
    ctx.beginPath();
    ctx.rect(-2, -8, pen.width + 8, pen.height + 10);
    ctx.clip();
    draw(pen);
    ctx.restore();
  }

  /** @param {uPlot} plot */
  constructor(plot) {
    this.#plot = plot;
    this.width = plot.bbox.width / devicePixelRatio;
    this.height = plot.bbox.height / devicePixelRatio;
  }

  /**
   * Where a time and a level meet.
   * @param {number} time
   * @param {number} level
   * @returns {Point}
   */
  at(time, level) {
    return [this.#plot.valToPos(time, "x"), this.#plot.valToPos(level, "y")];
  }

  /**
   * Joins points by straight lines.
   * @param {Point[]} points
   * @param {Ink} ink
   */
  line(points, ink) {
    this.#trace(points, ink).stroke();
  }

  /**
   * Fills the shape between points.
   * @param {Point[]} points
   * @param {Ink} ink
   */
  area(points, ink) {
    this.#trace(points, ink).fill();
  }

  /**
   * Joins two points by a slight bow, so that hops of one instant do not hide each other.
   * @param {[Point, Point]} ends
   * @param {Ink} ink
   */
  bow([from, to], ink) {
    const bulge = Math.min(1.5 * Math.sqrt(Math.abs(to[1] - from[1])), 14);
    const context = this.#trace([from], ink);
    context.quadraticCurveTo((from[0] + to[0]) / 2 - bulge, (from[1] + to[1]) / 2, ...to);
    context.stroke();
  }

  /**
   * A disc as wide as the ink.
   * @param {Point} point
   * @param {Ink} ink
   */
  dot(point, ink) {
    const context = this.#trace([], ink);
    context.arc(...point, context.lineWidth / 2, 0, 2 * Math.PI);
    context.fill();
  }

  /**
   * Writes from a point on, over a halo that keeps the text legible.
   * @param {string} text
   * @param {Point} point
   */
  write(text, point, color = "text") {
    const context = this.#trace([], { color, width: 4 });
    context.textAlign = "left";
    context.strokeStyle = themeColor("card");
    context.strokeText(text, ...point);
    context.fillText(text, ...point);
  }

  /**
   * @param {Point[]} points
   * @param {Ink} ink
   */
  #trace(points, { color, width = 1, alpha = 1 }) {
    const context = this.#plot.ctx;
    context.strokeStyle = context.fillStyle = this.#colors[color] ??= themeColor(color);
    context.lineWidth = width;
    context.globalAlpha = alpha;
    context.beginPath();
    for (const point of points) context.lineTo(...point);
    return context;
  }
}

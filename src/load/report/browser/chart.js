import { fill, h } from "../../../report/html/browser/page.js";

const HEIGHT = 170;
const MARGIN = { top: 8, right: 16, bottom: 22, left: 52 };
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return fill(element, children);
}

/** Below 100, with at least `decimals`. */
export function formatNumber(value, decimals = 0) {
  if (value === null) return "–";
  const most = value < 1 ? 2 : value < 99.95 ? 1 : 0;
  return value.toLocaleString("en", { minimumFractionDigits: Math.min(decimals, most), maximumFractionDigits: most });
}

function formatClock(seconds) {
  const pad = (number) => String(Math.floor(number)).padStart(2, "0");
  const minutes = seconds < 3600 ? Math.floor(seconds / 60) : `${Math.floor(seconds / 3600)}:${pad(seconds / 60 % 60)}`;
  return `${minutes}:${pad(seconds % 60)}`;
}

/** 1, 2 or 5 times a power of ten. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

function multiples(step, last) {
  return Array.from({ length: Math.floor(last / step + 1e-9) + 1 }, (_, index) => index * step);
}

/** Splits the points where a value is missing, so that no line is drawn across a gap. */
function stretchesOf(points, key) {
  const stretches = [[]];
  for (const point of points) {
    if (point[key] === null) stretches.push([]);
    else stretches.at(-1).push(point);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}

/**
 * A line chart over the run's time. `series` are `{ key, label, tone }`; the first is drawn on top.
 * Pointing at one chart, or the arrow keys, shows that moment's values in all of them.
 */
export function timeChart({ title, series, least = 1 }, { timeline: points, millis, warmUp }) {
  const seconds = Math.max(millis / 1000, 0.001);
  const middleOf = (point) => (point.second + (points[points.indexOf(point) + 1]?.second ?? seconds)) / 2;
  const plot = h(".plot", { tabindex: 0, role: "img", "aria-label": `${title} over time` });
  const legend = h(".legend");
  const highest = Math.max(least, ...series.flatMap(({ key }) => points.map((point) => point[key] ?? 0)));
  const step = roundStep(highest / 4);
  const top = Math.ceil(highest / step) * step;
  let cursor, x, current;

  function draw() {
    const width = plot.clientWidth;
    const [left, right, bottom] = [MARGIN.left, width - MARGIN.right, HEIGHT - MARGIN.bottom];
    x = (second) => left + (right - left) * second / seconds;
    const y = (value) => bottom - (bottom - MARGIN.top) * value / top;
    const leastTimeStep = seconds * 70 / Math.max(right - left, 70);
    const timeStep = TIME_STEPS.find((each) => each >= leastTimeStep) ?? 3600 * Math.ceil(leastTimeStep / 3600);
    const lines = series.toReversed().flatMap(({ key, tone }) =>
      stretchesOf(points, key).map((stretch) => {
        const places = stretch.map((point) => [x(middleOf(point)), y(point[key])]);
        if (places.length === 1) return svg("circle", { class: tone, cx: places[0][0], cy: places[0][1], r: 2.5 });
        const area = [[places[0][0], bottom], ...places, [places.at(-1)[0], bottom]];
        return [
          series.length === 1 && svg("polygon", { class: tone, points: area.join(" ") }),
          svg("polyline", { class: tone, points: places.join(" ") }),
        ];
      })
    );
    const warm = x(Math.min(warmUp / 1000, seconds)) - left;
    cursor = svg("line", { class: "cursor", y1: MARGIN.top, y2: bottom, visibility: "hidden" });
    fill(
      plot,
      svg(
        "svg",
        { width, height: HEIGHT },
        warm > 0 && svg("rect", { class: "warm-up", x: left, y: MARGIN.top, width: warm, height: bottom - MARGIN.top }),
        multiples(step, top).map((value) => [
          svg("line", { x1: left, x2: right, y1: y(value), y2: y(value) }),
          svg("text", { x: left - 8, y: y(value) + 4, "text-anchor": "end" }, formatNumber(value)),
        ]),
        warm > 58 && svg("text", { x: left + 5, y: MARGIN.top + 14 }, "warm-up"),
        multiples(timeStep, seconds).map((second) =>
          svg("text", { x: x(second), y: HEIGHT - 5, "text-anchor": "middle" }, formatClock(second))
        ),
        lines,
        cursor,
      ),
    );
  }

  function show(point) {
    current = point;
    const entries = series.map(({ key, label, tone }) =>
      h(`span.key.${tone}`, label, point && h("b", formatNumber(point[key])))
    );
    fill(legend, point && h("span", formatClock(point.second)), entries);
    cursor?.setAttribute("visibility", point ? "visible" : "hidden");
    if (point) { for (const end of ["x1", "x2"]) cursor.setAttribute(end, x(middleOf(point))); }
  }

  const pointAt = (detail) => dispatchEvent(new CustomEvent("moment", { detail }));
  plot.onpointermove = ({ clientX }) => {
    const offset = clientX - plot.getBoundingClientRect().left;
    pointAt(points.findLast(({ second }) => x(second) <= offset) ?? points[0]);
  };
  plot.onpointerleave = plot.onblur = () => pointAt(undefined);
  plot.onkeydown = ({ key }) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (move) pointAt(points[points.indexOf(current) + move] ?? current);
  };
  addEventListener("moment", ({ detail }) => show(detail));
  new ResizeObserver(draw).observe(plot);
  show(undefined);
  return h("figure.card.graph", h("figcaption", h("span.name", title), legend), plot);
}

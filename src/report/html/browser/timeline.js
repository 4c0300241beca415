import { filterBar, nothingFound, reportLinks } from "./filter.js";
import { fill, formatCount, formatDuration, h, inBatches, showPage, tile } from "./page.js";
import { placeOf, readRun, scenarioLink, scenarioRow, searchTextOf } from "./run.js";

const AXIS_HEIGHT = 26;
const LANE_HEIGHT = 28;

/** A lane for each thread, on a canvas: there may be 100,000 bars. */
function timelineChart(threads, span) {
  const order = threads.toSorted(new Intl.Collator("en", { numeric: true }).compare);
  const laneOf = threads.map((name) => order.indexOf(name));
  const view = { start: 0, span };
  const height = AXIS_HEIGHT + order.length * LANE_HEIGHT + 6;
  let scenarios = [];
  let selected;

  const xOf = (time) => (time - view.start) / view.span * canvas.clientWidth;

  function draw() {
    const width = canvas.clientWidth;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `11px ${getComputedStyle(canvas).fontFamily}`;
    const colors = Object.fromEntries(
      ["passed", "skipped", "flaky", "failed", "line", "muted", "text", "surface"].map((name) => {
        canvas.style.color = `var(--${name})`;
        return [name, getComputedStyle(canvas).color];
      }),
    );
    drawAxis(context, colors);
    // Failures are drawn last, so that a crowd of passes cannot cover one.
    for (const verdict of ["passed", "skipped", "flaky", "failed"]) {
      for (const scenario of scenarios) if (scenario.verdict === verdict) drawBar(context, colors, scenario, width);
    }
  }

  function drawAxis(context, colors) {
    const power = 10 ** Math.floor(Math.log10(Math.max(view.span / 8, 1)));
    const step = [1, 2, 5, 10].map((factor) => factor * power).find((step) => view.span / step <= 10) ?? power * 10;
    for (let time = Math.ceil(view.start / step) * step; time <= view.start + view.span; time += step) {
      context.fillStyle = colors.line;
      context.fillRect(Math.round(xOf(time)), 6, 1, height);
      context.fillStyle = colors.muted;
      context.fillText(span < 1000 ? `${time} ms` : `${time / 1000} s`, xOf(time) + 5, 17);
    }
  }

  function drawBar(context, colors, scenario, width) {
    const scale = width / view.span;
    const left = Math.max((scenario.start - view.start) * scale, 0);
    const right = Math.min((scenario.start + scenario.millis - view.start) * scale, width);
    if (right < 0 || left > width) return;
    const top = AXIS_HEIGHT + laneOf[scenario.thread] * LANE_HEIGHT + 3;
    const length = Math.max(right - left - 1, 2);
    context.fillStyle = scenario === selected ? colors.text : colors[scenario.verdict];
    context.fillRect(left, top, length, LANE_HEIGHT - 6);
    if (length < 50) return;
    const room = Math.floor((length - 10) / 6.2);
    context.fillStyle = colors.surface;
    const label = scenario.name.length > room ? `${scenario.name.slice(0, room - 1)}…` : scenario.name;
    context.fillText(label, left + 5, top + 15, length - 10);
  }

  function select(scenario) {
    if (!scenario || scenario === selected) return;
    selected = scenario;
    fill(readout, scenarioRow(scenario, placeOf(scenario)));
    draw();
  }

  function scenarioAt({ offsetX, offsetY }) {
    const lane = Math.floor((offsetY - AXIS_HEIGHT) / LANE_HEIGHT);
    const pixel = view.span / canvas.clientWidth;
    const time = view.start + offsetX * pixel;
    const under = scenarios.filter(({ thread, start, millis }) =>
      laneOf[thread] === lane && time >= start - pixel && time <= start + Math.max(millis, 2 * pixel)
    );
    return under.find(({ verdict }) => verdict === "failed") ?? under.at(-1);
  }

  function moveView(centre, length) {
    view.span = Math.min(Math.max(length, 5), span);
    view.start = Math.min(Math.max(centre - view.span / 2, 0), span - view.span);
    pan.hidden = view.span === span;
    pan.value = view.start + view.span / 2;
    draw();
  }

  const zoom = (factor) => moveView(selected?.start ?? view.start + view.span / 2, view.span * factor);
  const visit = (scenario) => scenario && location.assign(scenarioLink(scenario));

  function onkeydown(event) {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (step) {
      select(scenarios[Math.max(scenarios.indexOf(selected) + step, 0)]);
      if (selected) moveView(selected.start, view.span);
    } else if (event.key === "Enter") visit(selected);
    else return;
    event.preventDefault();
  }

  const canvas = h("canvas", {
    tabindex: 0,
    style: `height: ${height}px`,
    "aria-label": "Scenarios by thread and time. The arrow keys choose one, and Enter opens it.",
    onmousemove: (event) => select(scenarioAt(event)),
    onclick: (event) => visit(scenarioAt(event)),
    onkeydown,
  });
  const oninput = () => moveView(Number(pan.value), view.span);
  const pan = h("input", {
    type: "range",
    max: span,
    step: "any",
    hidden: true,
    "aria-label": "Move in time",
    oninput,
  });
  const readout = h(".readout", { "aria-live": "polite" }, h(".row.muted", "Point at a bar, or use the arrow keys."));
  new ResizeObserver(draw).observe(canvas);
  addEventListener("themechange", draw);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);

  const zoomButtons = [["Zoom in", 0.4], ["Zoom out", 2.5]]
    .map(([label, factor]) => h("button", { onclick: () => zoom(factor) }, label));
  return {
    element: h(
      "section",
      h(".heading", h("h2", "Threads"), pan, h(".segments", zoomButtons)),
      h(".card", h(".chart", h(".lanes", order.map((name) => h("div", name))), canvas), readout),
    ),
    show(found) {
      scenarios = found;
      draw();
    },
  };
}

function showTimeline({ scenarios, threads, result }) {
  scenarios.sort((a, b) => a.start - b.start);
  const elapsed = result.endTime - result.startTime;
  const span = scenarios.reduce((end, { start, millis }) => Math.max(end, start + millis), Math.max(elapsed, 5));
  const busy = scenarios.reduce((sum, { millis }) => sum + millis, 0);
  const chart = timelineChart(threads, span);
  const slowest = h(".card");
  const filters = filterBar(scenarios, searchTextOf, (found) => {
    chart.show(found);
    const sorted = found.toSorted((a, b) => b.millis - a.millis);
    fill(slowest, found.length ? inBatches(sorted, 15, (each) => scenarioRow(each, placeOf(each))) : nothingFound());
  });
  const tiles = h(
    ".tiles",
    tile("elapsed", formatDuration(elapsed)),
    tile("in scenarios", formatDuration(busy)),
    tile("threads busy", `${Math.round(100 * busy / (span * threads.length || 1))}%`),
  );
  const facts = `${formatCount(scenarios.length, "scenario")} on ${formatCount(threads.length, "thread")}`;
  showPage(
    reportLinks("", "Timeline"),
    h("section.hero", h(".title", h("h1", "Timeline"), h("p.muted", facts)), tiles),
    filters,
    chart.element,
    h("section", h("h2", "Slowest scenarios"), slowest),
  );
}

showTimeline(readRun());

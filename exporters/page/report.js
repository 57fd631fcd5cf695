// Draws each chart of a saved report from the rows that its element carries.
"use strict";

// The axis reaches a little past the limit, and cuts off bounds that go further.
function withLimit(options, rows, limit) {
  const seen = [limit, ...rows.flatMap((row) => row.slice(1, 3)).filter(Number.isFinite)];
  const [low, high] = [Math.min(...seen), Math.max(...seen)];
  const margin = 0.25 * (high - low) || 1;
  const paintBounds = options.underlayCallback;
  return {
    ...options,
    includeZero: false,
    valueRange: [low >= 0 ? Math.max(0, low - margin) : low - margin, high + margin],
    underlayCallback: (context, area, graph) => {
      paintBounds(context, area, graph);
      context.fillStyle = themeColor("bad");
      context.fillRect(area.x, graph.toDomYCoord(limit) - 0.75, area.w, 1.5);
      context.font = "11px system-ui, sans-serif";
      context.fillText("limit", area.x + 4, graph.toDomYCoord(limit) - 4);
    },
  };
}

// Raw spikes would flatten the lines, so the axis leaves out the highest few.
function withoutSpikes(options, rows, hasLine) {
  const samples = rows.map((row) => row[1]).filter(Number.isFinite).sort((a, b) => a - b);
  const highest = Math.max(samples[Math.floor(0.98 * samples.length)], ...rows.map((row) => row[hasLine ? 2 : 3] || 0));
  return { ...options, valueRange: highest > 0 ? [Math.min(0, samples[0]), 1.15 * highest] : null };
}

function withMark(options, [from, to]) {
  const paintBounds = options.underlayCallback;
  return {
    ...options,
    labels: options.labels.map((label) => label === "forecast" ? "expected" : label),
    series: { ...options.series, expected: options.series.forecast },
    underlayCallback: (context, area, graph) => {
      context.fillStyle = themeColor("marked");
      context.fillRect(graph.toDomXCoord(from), area.y, Math.max(2, graph.toDomXCoord(to) - graph.toDomXCoord(from)), area.h);
      paintBounds(context, area, graph);
    },
  };
}

function optionsOf({ across, line, unit, limit, marked, rows: stored }) {
  const rows = JSON.parse(stored).map(([x, ...values]) =>
    [across === "date" ? new Date(1000 * x) : x, ...values.map((value) => value ?? NaN)]);
  const options = { ...chartOptions(rows, unit, line || "trend"), labelsUTC: true };
  options.series.forecast.strokeWidth = options.series[line || "trend"].strokeWidth = 1.25;
  options.series.forecast.drawPoints = rows.filter((row) => Number.isFinite(row[3])).length < 20;
  if (!across) {
    Object.assign(options.axes.x, { axisLabelFormatter: formatSpan, valueFormatter: formatSpan });
  } else if (across !== "date") {
    Object.assign(options.series.sample, { strokeWidth: 0, drawPoints: true, pointSize: 1.5, color: themeColor("muted") });
    Object.assign(options.axes.x, { axisLabelFormatter: (x) => formatValue(x), valueFormatter: (x) => `${formatValue(x)} ${across}` });
    options.xlabel = across;
  }
  const span = marked.split(",").map((x) => (across === "date" ? 1000 : 1) * x);
  if (span.every(Number.isFinite)) return withMark(options, span);
  return Number.isFinite(Number(limit)) ? withLimit(options, rows, Number(limit)) : withoutSpikes(options, rows, line);
}

// A chart is a canvas, so it is drawn again when the colours or the paper's width change.
const graphs = new Map();

function drawCharts() {
  for (const chart of document.querySelectorAll(".chart")) {
    graphs.get(chart)?.destroy();
    const options = optionsOf(chart.dataset);
    graphs.set(chart, new Dygraph(chart, options.file, options));
  }
}

drawCharts();
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawCharts);
// The screen's charts would make the page too wide for the paper, so they are drawn again first.
for (const type of ["beforeprint", "afterprint"]) {
  addEventListener(type, () => {
    document.documentElement.classList.toggle("on-paper", type === "beforeprint");
    drawCharts();
  });
}

// Draws each chart of a saved report from the rows that its element carries.
"use strict";

// Times from before 1973 are seconds since the start of a trace, not dates.
const FIRST_DATE = 1e8;

// The axis reaches a little past the limit, and cuts off bounds that go further.
function withLimit(options, rows, limit, unit) {
  const seen = [limit, ...rows.map((row) => row[2]).filter(Number.isFinite)];
  const [low, high] = [Math.min(...seen), Math.max(...seen)];
  const margin = 0.25 * (high - low) || 1;
  const paintBounds = options.underlayCallback;
  options.axes.y.labelsKMG2 = unit === "binary_bytes";
  return {
    ...options,
    includeZero: false,
    valueRange: [low >= 0 ? Math.max(0, low - margin) : low - margin, high + margin],
    underlayCallback: (context, area, graph) => {
      paintBounds(context, area, graph);
      context.fillStyle = themeColor("bad");
      context.fillRect(area.x, graph.toDomYCoord(limit) - 0.75, area.w, 1.5);
    },
  };
}

for (const chart of document.querySelectorAll(".chart")) {
  const stored = JSON.parse(chart.dataset.rows);
  const dated = stored[0][0] >= FIRST_DATE;
  const rows = stored.map(([time, ...values]) =>
    [dated ? new Date(1000 * time) : time, ...values.map((value) => value ?? NaN)]);
  const line = chart.dataset.line || "trend";
  const options = chartOptions(rows, chart.dataset.unit, line);
  options.series.forecast.strokeWidth = options.series[line].strokeWidth = 1.25;
  options.series.forecast.drawPoints = rows.filter((row) => Number.isFinite(row[3])).length < 20;

  // Raw spikes would flatten the lines, so the axis leaves out the highest few.
  const samples = rows.map((row) => row[1]).filter(Number.isFinite).sort((a, b) => a - b);
  const highest = Math.max(samples[Math.floor(0.98 * samples.length)],
    ...rows.map((row) => row[chart.dataset.line ? 2 : 3] || 0));
  const valueRange = highest > 0 ? [Math.min(0, samples[0]), 1.15 * highest] : null;
  const limit = Number(chart.dataset.limit);
  const framed = Number.isFinite(limit) ? withLimit(options, rows, limit, chart.dataset.unit) : { ...options, valueRange };
  new Dygraph(chart, rows, { ...framed, labelsUTC: true });
}

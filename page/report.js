// Draws each chart of a saved report from the rows that its element carries.
"use strict";

// Times from before 1973 are seconds since the start of a trace, not dates.
const FIRST_DATE = 1e8;

for (const chart of document.querySelectorAll(".chart")) {
  const stored = JSON.parse(chart.dataset.rows);
  const dated = stored[0][0] >= FIRST_DATE;
  const rows = stored.map(([time, ...values]) =>
    [dated ? new Date(1000 * time) : time, ...values.map((value) => value ?? NaN)]);
  const line = chart.dataset.line || "trend";
  const options = chartOptions(rows, "value", line);
  options.series.forecast.strokeWidth = options.series[line].strokeWidth = 1.25;
  options.series.forecast.drawPoints = rows.filter((row) => Number.isFinite(row[3])).length < 20;

  // Raw spikes would flatten the lines, so the axis leaves out the highest few.
  const samples = rows.map((row) => row[1]).filter(Number.isFinite).sort((a, b) => a - b);
  const highest = Math.max(samples[Math.floor(0.98 * samples.length)],
    ...rows.map((row) => row[chart.dataset.line ? 2 : 3] || 0));
  const valueRange = highest > 0 ? [Math.min(0, samples[0]), 1.15 * highest] : null;
  new Dygraph(chart, rows, { ...options, valueRange, labelsUTC: true });
}

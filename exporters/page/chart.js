// One signal's samples, trend, forecast and bounds, drawn with dygraphs.
"use strict";

function themeColor(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

// A row is [time, sample, trend, forecast, lower, upper]; NaN is a gap. The band is painted under
// the lines, and its two series are there to stretch the axis and to show in the legend.
function paintBand(context, graph, rows) {
  context.fillStyle = themeColor("band");
  let run = [];
  for (const row of [...rows, []]) {
    if (Number.isFinite(row[4])) {
      run.push(row);
      continue;
    }
    context.beginPath();
    for (const point of run) context.lineTo(...graph.toDomCoords(point[0], point[5]));
    for (const point of run.reverse()) context.lineTo(...graph.toDomCoords(point[0], point[4]));
    context.fill();
    run = [];
  }
}

// dygraphs measures text with an inline style, which the live page's security policy forbids. It
// needs the width only for a kind of legend that is not used here.
Dygraph.Plugins.Legend.prototype.deselect = function () { this.legend_div_.textContent = ""; };

function chartOptions(rows, unit, line = "trend") {
  const value = (number) => formatValue(number, unit);
  return {
    file: rows,
    labels: ["time", "sample", line, "forecast", "lower", "upper"],
    series: {
      sample: { color: themeColor("sample"), strokeWidth: 1 },
      [line]: { color: themeColor("trend"), strokeWidth: 2 },
      forecast: { color: themeColor("forecast"), strokeWidth: 2 },
      lower: { color: themeColor("forecast"), strokeWidth: 0, highlightCircleSize: 0 },
      upper: { color: themeColor("forecast"), strokeWidth: 0, highlightCircleSize: 0 },
    },
    axes: {
      x: { drawGrid: false },
      y: { axisLabelFormatter: value, valueFormatter: value, axisLabelWidth: 60, pixelsPerLabel: 32, labelsKMG2: unit.startsWith("bytes") },
    },
    includeZero: true,
    yRangePad: 4,
    axisLabelFontSize: 11,
    axisLineColor: themeColor("line"),
    gridLineColor: themeColor("grid"),
    legendFormatter: ({ x, xHTML, series }) => x === undefined ? "" : [
      xHTML,
      ...series.filter(({ y }) => Number.isFinite(y)).map(({ label, y }) => `${label} ${value(y)}`),
    ].join(" · "),
    underlayCallback: (context, area, graph) => paintBand(context, graph, rows),
  };
}

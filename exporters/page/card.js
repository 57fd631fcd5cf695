// One signal's card on the live page: its chart, and a row for each horizon.
"use strict";

const TITLES = new Map(Object.entries({
  cpu: "CPU", cpu_steal: "CPU steal", cpu_pressure: "CPU pressure", io_pressure: "I/O pressure",
  memory: "Memory", disk_busy: "Disk busy", disk_read: "Disk read", disk_write: "Disk write",
  net_receive: "Network in", net_transmit: "Network out", filesystem_used: "Filesystem",
  filesystem_inodes_used: "Inodes",
  cgroup_cpu: "CPU", cgroup_throttled: "Throttled", cgroup_memory: "Memory", cgroup_read: "Disk read",
  cgroup_write: "Disk write", cgroup_cpu_pressure: "CPU pressure", cgroup_io_pressure: "I/O pressure",
  process_cpu: "CPU", process_memory: "Memory", probe_latency: "Latency", probe_success: "Success",
  probe_throughput: "Throughput", probe_transfer_rate: "Transfer rate",
}));
const ARROWS = { rising: "↗", falling: "↘", oscillating: "↕", steady: "→" };
const HOUR = 3600;
const DAY = 86400;

// An idle signal is drawn on at least this scale, so that nothing does not look like something.
const LEAST_SCALE = { ratio: 0.05, bytes_per_second: 1000, bytes: 1000 };

function relativeTime(seconds) {
  return Math.round(seconds) === 0 ? "now" : `${seconds < 0 ? "−" : "+"}${formatSpan(seconds)}`;
}

function timeTicks(from, to, pixels) {
  const steps = [5, 10, 30, 60, 120, 300, 600, 1800, HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY];
  const step = steps.find((s) => s * pixels >= 48 * (to - from)) ?? 7 * DAY;
  const ticks = [];
  for (let v = Math.ceil(from / step) * step; v < to; v += step) ticks.push({ v, label: relativeTime(v) });
  return ticks;
}

// In both kinds of rows, time is in seconds from now. This forecast sets out from the trend.
function minutesRows(signal, forecasts) {
  const newest = signal.history.length - 1;
  const rows = signal.history.map(([sample, trend], i) =>
    [(i - newest) * signal.interval_seconds, sample ?? NaN, trend ?? NaN, NaN, NaN, NaN]);
  if (rows.length === 0) return [[0, NaN, NaN, NaN, NaN, NaN]];
  if (forecasts.length > 0) rows[newest].fill(signal.trend, 3);
  for (const { horizon_seconds, forecast, lower, upper } of forecasts) {
    rows.push([horizon_seconds, NaN, NaN, forecast, lower ?? NaN, upper ?? NaN]);
  }
  return rows;
}

function daysRows({ start, step, past, curves }, predictor, now) {
  const time = (i) => start + i * step - now;
  return [
    ...past.map((mean, i) => [time(i - past.length), NaN, mean ?? NaN, NaN, NaN, NaN]),
    ...(curves[predictor] ?? []).map((estimate, i) => [time(i), NaN, NaN, ...estimate.map((v) => v ?? NaN)]),
  ];
}

function paintFuture(context, area, graph) {
  const now = graph.toDomXCoord(0);
  context.fillStyle = themeColor("future");
  context.fillRect(now, area.y, area.x + area.w - now, area.h);
  context.fillStyle = themeColor("line");
  context.fillRect(now, area.y, 1, area.h);
}

function paintUsual(context, area, graph, { expected_lower: lower, expected_upper: upper }) {
  const [top, bottom] = [Math.max(area.y, graph.toDomYCoord(upper)), Math.min(area.y + area.h, graph.toDomYCoord(lower))];
  context.fillStyle = themeColor("usual");
  context.fillRect(area.x, top, graph.toDomXCoord(0) - area.x, Math.max(0, bottom - top));
}

function drawChart(card, signal, rows) {
  const line = signal.long_forecast ? "mean" : "trend";
  const options = chartOptions(rows, signal.unit, line);
  const paintBounds = options.underlayCallback;
  const hasUsual = !signal.long_forecast && signal.expected !== null;
  const values = [hasUsual ? signal.expected_upper : NaN, ...rows.flatMap((row) => row.slice(1))].filter(Number.isFinite);
  const lowest = values.reduce((a, b) => Math.min(a, b), 0);
  const highest = values.reduce((a, b) => Math.max(a, b), LEAST_SCALE[signal.unit] ?? 0);
  const ahead = rows.at(-1)[0];
  Object.assign(options.axes.x, { ticker: timeTicks, valueFormatter: relativeTime });
  if (signal.long_forecast) options.series.forecast.strokeWidth = options.series[line].strokeWidth = 1.25;
  else Object.assign(options.series.forecast, { strokePattern: [5, 3], drawPoints: true, pointSize: 2 });
  Object.assign(options, {
    dateWindow: [Math.min(rows[0][0], -ahead, -signal.interval_seconds), 1.04 * ahead],
    valueRange: [lowest, highest * 1.05 || 1],
    interactionModel: {},
    underlayCallback: (...parts) => {
      paintFuture(...parts);
      if (hasUsual) paintUsual(...parts, signal);
      paintBounds(...parts);
    },
  });
  if (card.graph) card.graph.updateOptions(options);
  else card.graph = new Dygraph(card.node.querySelector(".chart"), rows, options);
}

function forecastRow(forecast, unit) {
  const row = document.createElement("tr");
  row.append(
    element("td", forecast.horizon),
    element("td", formatValue(forecast.forecast, unit)),
    element("td", formatBounds(forecast, unit)),
    skillCell(forecast.skill),
    element("td", formatShare(forecast.coverage)),
  );
  return row;
}

function sayCapacity(signal) {
  const { time_to_capacity_seconds: seconds, time_to_capacity_earliest_seconds: earliest } = signal;
  const most = formatValue(signal.capacity ?? 1, signal.unit);
  if (seconds === 0) return `At its capacity, ${most}.`;
  const soonest = earliest === null ? "" : ` At the earliest, in ${formatSpan(earliest)}.`;
  if (seconds !== null) return `Reaches its capacity, ${most}, in ${formatSpan(seconds)}.${soonest}`;
  if (!signal.long_forecast || signal.capacity === null) return "";
  const chance = signal.capacity_chance["7d"];
  return chance === null ? `Too little history to say whether it reaches its capacity, ${most}, within a week.`
    : `Not forecast to reach its capacity, ${most}. The chance within a week is ${formatShare(chance)}.`;
}

function sayUsual({ expected_lower: lower, expected_upper: upper, anomaly_score: score, unit }) {
  if (lower === null) return "";
  return `${score > 1 ? "Unusual. " : ""}At this time it is usually ${formatBounds({ lower, upper }, unit)}.`;
}

function predictorsOf({ long_forecast, forecasts }) {
  return long_forecast ? Object.keys(long_forecast.curves)
    : forecasts.filter((each) => each.horizon_seconds < HOUR).map((each) => each.predictor);
}

// A signal that comes with its long forecast is drawn days ahead. One that has models of its own
// may lack the chosen predictor, or have another level, and its table then says so.
function drawCard(card, signal, chosen, level, now) {
  const own = predictorsOf(signal);
  const predictor = own.includes(chosen) ? chosen : own[0] ?? chosen;
  const part = (selector) => card.node.querySelector(selector);
  const forecasts = signal.forecasts.filter((each) =>
    each.predictor === predictor && each.horizon_seconds >= HOUR === Boolean(signal.long_forecast));
  part("h2").replaceChildren(
    TITLES.get(signal.signal) ?? signal.signal,
    ...Object.entries(signal.labels).map((label) => element("span", label.join(" "), "label")));
  part(".direction").textContent =
    signal.sample === null ? "no sample" : signal.long_forecast ? "" : `${ARROWS[signal.direction]} ${signal.direction}`;
  part(".now").textContent = formatValue(signal.sample, signal.unit);
  part(".capacity").textContent = sayCapacity(signal);
  part(".capacity").classList.toggle("bad", signal.time_to_capacity_seconds !== null);
  part(".usually").textContent = sayUsual(signal);
  part(".usually").classList.toggle("bad", signal.anomaly_score > 1);
  part("table").hidden = Boolean(signal.long_forecast) && forecasts.length === 0;
  part(".forecast-heading").textContent = predictor === chosen ? "forecast" : `by ${predictor}`;
  part(".bounds-heading").textContent = signal.level === level ? "bounds" : `${formatShare(signal.level)} bounds`;
  part("tbody").replaceChildren(...forecasts.map((forecast) => forecastRow(forecast, signal.unit)));
  drawChart(card, signal, signal.long_forecast ? daysRows(signal.long_forecast, predictor, now) : minutesRows(signal, forecasts));
}

// The live page: asks the agent for its recent history once a second, and keeps a card per signal.
"use strict";

const TITLES = new Map(Object.entries({
  cpu: "CPU", cpu_steal: "CPU steal", cpu_pressure: "CPU pressure", io_pressure: "I/O pressure",
  memory: "Memory", disk_busy: "Disk busy", disk_read: "Disk read", disk_write: "Disk write",
  net_receive: "Network in", net_transmit: "Network out",
  cgroup_cpu: "CPU", cgroup_throttled: "Throttled", cgroup_memory: "Memory", cgroup_read: "Disk read",
  cgroup_write: "Disk write", cgroup_cpu_pressure: "CPU pressure", cgroup_io_pressure: "I/O pressure",
  process_cpu: "CPU", process_memory: "Memory",
}));
const MOODS = { ok: "good", warming: "warn", busy: "warn", overloaded: "bad", stale: "bad" };
const ARROWS = { rising: "↗", falling: "↘", oscillating: "↕", steady: "→" };

// An idle signal is drawn on at least this scale, so that nothing does not look like something.
const LEAST_SCALE = { ratio: 0.05, bytes_per_second: 1000, bytes: 1000 };

const cards = new Map();
const byId = (id) => document.getElementById(id);

function relativeTime(seconds) {
  const size = Math.round(Math.abs(seconds));
  if (size === 0) return "now";
  const minutes = size >= 60 ? `${Math.floor(size / 60)}m` : "";
  return `${seconds < 0 ? "−" : "+"}${minutes}${size % 60 ? `${size % 60}s` : ""}`;
}

function timeTicks(from, to, pixels) {
  const step = [5, 10, 30, 60, 120, 300, 600, 1800, 3600].find((s) => s * pixels >= 48 * (to - from)) ?? 7200;
  const ticks = [];
  for (let v = Math.ceil(from / step) * step; v < to; v += step) ticks.push({ v, label: relativeTime(v) });
  return ticks;
}

// Time is in seconds from now. The forecast sets out from the trend.
function chartRows(signal, forecasts, interval) {
  const newest = signal.history.length - 1;
  const rows = signal.history.map(([sample, trend], i) =>
    [(i - newest) * interval, sample ?? NaN, trend ?? NaN, NaN, NaN, NaN]);
  if (forecasts.length > 0) rows[newest].fill(signal.trend, 3);
  for (const { horizon_seconds, forecast, lower, upper } of forecasts) {
    rows.push([horizon_seconds, NaN, NaN, forecast, lower ?? NaN, upper ?? NaN]);
  }
  return rows;
}

function paintFuture(context, area, graph) {
  const now = graph.toDomXCoord(0);
  context.fillStyle = themeColor("future");
  context.fillRect(now, area.y, area.x + area.w - now, area.h);
  context.fillStyle = themeColor("line");
  context.fillRect(now, area.y, 1, area.h);
}

function drawChart(card, signal, forecasts, interval) {
  const rows = chartRows(signal, forecasts, interval);
  const options = chartOptions(rows, signal.unit);
  const paintBounds = options.underlayCallback;
  const values = rows.flatMap((row) => row.slice(1)).filter(Number.isFinite);
  const ahead = rows.at(-1)[0];
  Object.assign(options.axes.x, { ticker: timeTicks, valueFormatter: relativeTime });
  Object.assign(options.series.forecast, { strokePattern: [5, 3], drawPoints: true, pointSize: 2 });
  Object.assign(options, {
    dateWindow: [Math.min(rows[0][0], -ahead, -interval), 1.04 * ahead],
    valueRange: [Math.min(0, ...values), Math.max(LEAST_SCALE[signal.unit] ?? 0, ...values) * 1.05 || 1],
    interactionModel: {},
    underlayCallback: (...parts) => { paintFuture(...parts); paintBounds(...parts); },
  });
  if (card.graph) card.graph.updateOptions(options);
  else card.graph = new Dygraph(card.node.querySelector(".chart"), rows, options);
}

function forecastRow({ horizon, forecast, lower, upper, skill, coverage }, unit) {
  const row = document.createElement("tr");
  row.append(
    element("td", horizon),
    element("td", formatValue(forecast, unit)),
    element("td", lower === null ? UNKNOWN : `${formatValue(lower, unit)} to ${formatValue(upper, unit)}`),
    skillCell(skill),
    element("td", formatShare(coverage)),
  );
  return row;
}

function drawCard(card, signal, interval) {
  const part = (selector) => card.node.querySelector(selector);
  const forecasts = signal.forecasts.filter(({ predictor }) => predictor === byId("predictor").value);
  part("h2").replaceChildren(
    TITLES.get(signal.signal) ?? signal.signal,
    ...Object.entries(signal.labels).map((label) => element("span", label.join(" "), "label")));
  part(".direction").textContent =
    signal.sample === null ? "no sample" : `${ARROWS[signal.direction]} ${signal.direction}`;
  part(".now").textContent = formatValue(signal.trend, signal.unit);
  part("tbody").replaceChildren(...forecasts.map((forecast) => forecastRow(forecast, signal.unit)));
  drawChart(card, signal, forecasts, interval);
}

function drawCards({ signals, interval_seconds }) {
  const wanted = new Map(signals.map((signal) => [JSON.stringify([signal.signal, signal.labels]), signal]));
  for (const [key, card] of cards) {
    if (wanted.has(key)) continue;
    card.graph?.destroy();
    card.node.remove();
    cards.delete(key);
  }
  // Every card is placed before any is drawn, since a chart takes its width from the layout.
  [...wanted.keys()].forEach((key, position) => {
    if (!cards.has(key)) {
      cards.set(key, { node: byId("cards").appendChild(byId("card").content.firstElementChild.cloneNode(true)) });
    }
    cards.get(key).node.style.order = position;
  });
  for (const [key, signal] of wanted) drawCard(cards.get(key), signal, interval_seconds);
}

function showStatus(text, mood, load) {
  Object.assign(byId("status"), { textContent: text, className: `pill ${mood}` });
  byId("load").textContent = !load ? "" : [
    load.load !== null && `load ${formatShare(load.load)} (${load.bottleneck})`,
    `weight ${load.weight}`,
    load.shed > 0 && `shedding ${formatShare(load.shed)}`,
  ].filter(Boolean).join(" · ");
  document.body.classList.toggle("outdated", !load);
}

function draw(agent) {
  const choice = byId("predictor");
  if (String([...choice.options].map(({ value }) => value)) !== String(agent.predictors)) {
    choice.replaceChildren(...agent.predictors.map((name) => new Option(`Predictor: ${name}`, name)));
  }
  if (agent.fresh) showStatus(agent.load.state, MOODS[agent.load.state], agent.load);
  else showStatus("no recent sample", "bad");
  byId("band").textContent = `${formatShare(agent.level)} bounds`;
  byId("problems").replaceChildren(...agent.problems.map((problem) => element("p", problem, "notice")));
  byId("shown").textContent = agent.signals.length < agent.signal_count
    ? `Showing ${agent.signals.length} of ${agent.signal_count} signals; the filter finds the others.` : "";
  drawCards(agent);
}

async function refresh() {
  const url = new URL(`page/history?match=${encodeURIComponent(byId("filter").value.trim())}`,
    location.origin + location.pathname);
  const agent = await fetch(url, { signal: AbortSignal.timeout(5000) })
    .then((answer) => answer.ok ? answer.json() : null)
    .catch(() => null);
  if (agent) draw(agent);
  else showStatus("the agent does not answer", "bad");
}

async function keepFresh() {
  if (!document.hidden) await refresh();
  setTimeout(keepFresh, 1000);
}

document.title = `foreload on ${location.host}`;
byId("filter").addEventListener("input", refresh);
byId("predictor").addEventListener("change", refresh);
keepFresh();

// The live page: asks the agent for its recent history, and keeps a card for each signal.
"use strict";

const MOODS = { ok: "good", warming: "warn", busy: "warn", overloaded: "bad", stale: "bad" };
const MILLISECONDS_BETWEEN = { minutes: 1000, days: 30000 };

const cards = new Map();
const byId = (id) => document.getElementById(id);
let askedAt = -Infinity;
let isGone = false;

function drawCards({ signals, now, level }) {
  const wanted = new Map(signals.map((signal) =>
    [JSON.stringify([signal.signal, signal.labels, Boolean(signal.long_forecast)]), signal]));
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
  for (const [key, signal] of wanted) drawCard(cards.get(key), signal, byId("predictor").value, level, now);
}

function jobRow(job) {
  const row = document.createElement("tr");
  const running = job.running === 0 ? "" : `${job.overdue ? "overdue" : "running"}, ${formatSpan(job.elapsed)}`;
  const bounds = formatBounds({ lower: job.remaining_lower, upper: job.remaining_upper }, "seconds");
  const remaining = job.remaining === null ? "" : `${formatValue(job.remaining, "seconds")} (${bounds})`;
  row.append(
    element("td", job.job),
    element("td", job.runs),
    element("td", formatValue(job.last, "seconds")),
    element("td", formatValue(job.forecast, "seconds")),
    element("td", formatBounds(job, "seconds")),
    skillCell(job.skill),
    element("td", formatShare(job.coverage)),
    element("td", running, job.overdue ? "bad" : ""),
    element("td", remaining),
  );
  return row;
}

function nameCell({ signal, labels }) {
  const name = element("td", `${TITLES.get(signal) ?? signal} `);
  name.append(element("span", Object.values(labels).join(" "), "label"));
  return name;
}

function incidentRow(incident, now) {
  const { start, end, unit } = incident;
  const row = element("tr", "", end === null ? "bad" : "");
  row.append(
    nameCell(incident),
    element("td", `${formatSpan(Math.max(60, 60 * Math.round((now - start) / 60)))} ago`),
    element("td", end === null ? "still open" : formatSpan(end - start), "optional"),
    element("td", formatValue(incident.value, unit)),
    element("td", formatValue(incident.expected, unit), "optional"),
    element("td", incident.causes.map(({ service }) => service).join(", ") || UNKNOWN, "wraps"),
  );
  return row;
}

function planRow(planned) {
  const { unit, seconds_left: left, chance } = planned;
  const wait = (seconds) => seconds === null ? UNKNOWN : seconds === 0 ? "now" : formatSpan(seconds);
  const row = element("tr", "", left === null ? "" : left < DAY ? "bad" : "warn");
  row.append(
    nameCell(planned),
    element("td", formatValue(planned.value, unit)),
    element("td", formatValue(planned.capacity, unit), "optional"),
    element("td", wait(left)),
    element("td", wait(planned.earliest_seconds), "optional"),
    element("td", chance === null ? "too new" : formatShare(chance)),
  );
  return row;
}

function sayShown({ signals, signal_count }, days) {
  if (signals.length < signal_count) return `Showing ${signals.length} of ${signal_count} signals; the filter finds the others.`;
  const hasHorizon = signals.some(({ forecasts }) => forecasts.some((each) => each.horizon_seconds >= HOUR));
  return days && !hasHorizon ? "These are the probes and what has a capacity. For every signal, add a horizon such as 1d to the config." : "";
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

function draw(agent, days) {
  const choice = byId("predictor");
  const predictors = [...new Set(agent.signals.flatMap(predictorsOf))];
  if (predictors.length > 0 && String([...choice.options].map(({ value }) => value)) !== String(predictors)) {
    choice.replaceChildren(...predictors.map((name) => new Option(`Predictor: ${name}`, name)));
  }
  byId("samples").hidden = days;
  byId("line").textContent = days ? "five-minute mean" : "trend";
  if (agent.fresh) showStatus(agent.load.state, MOODS[agent.load.state], agent.load);
  else showStatus("no recent sample", "bad");
  byId("band").textContent = `${formatShare(agent.level)} bounds`;
  byId("problems").replaceChildren(...agent.problems.map((problem) => element("p", problem, "notice")));
  byId("shown").textContent = sayShown(agent, days);
  byId("usual").hidden = days || agent.signals.every(({ expected }) => expected === null);
  byId("incidents").hidden = agent.incidents.length === 0;
  byId("incidents").querySelector("tbody").replaceChildren(...agent.incidents.map((each) => incidentRow(each, agent.now)));
  byId("plan").hidden = agent.plan.length === 0;
  byId("plan").querySelector("tbody").replaceChildren(...agent.plan.map(planRow));
  byId("jobs").hidden = agent.jobs.length === 0;
  byId("jobs").querySelector("tbody").replaceChildren(...agent.jobs.map(jobRow));
  drawCards(agent);
}

async function ask(path) {
  const url = new URL(path, location.origin + location.pathname);
  const answer = await fetch(url, { signal: AbortSignal.timeout(3000) }).catch(() => null);
  isGone = !answer?.ok;
  if (isGone) showStatus("the agent does not answer", "bad");
  return isGone ? null : answer.json().catch(() => null);
}

async function refresh() {
  askedAt = performance.now();
  const [range, match] = [byId("range").value, byId("filter").value];
  const agent = await ask(`page/history?range=${range}&match=${encodeURIComponent(match.trim())}`);
  if (agent && range === byId("range").value && match === byId("filter").value) draw(agent, range === "days");
}

// Days ahead change slowly, so between their refreshes it only asks whether the agent is there.
async function keepFresh() {
  const isDue = isGone || performance.now() - askedAt >= MILLISECONDS_BETWEEN[byId("range").value];
  if (!document.hidden) await (isDue ? refresh() : ask("v1/load"));
  setTimeout(keepFresh, 1000);
}

document.title = `foreload on ${location.host}`;
if (location.hash === "#days") byId("range").value = "days";
byId("range").addEventListener("change", () => {
  history.replaceState(null, "", `#${byId("range").value}`);
  refresh();
});
byId("filter").addEventListener("input", refresh);
byId("predictor").addEventListener("change", refresh);
keepFresh();

// Numbers as people read them, and elements whose text stays text.
"use strict";

const UNKNOWN = "–";

function threeDigits(value) {
  return String(Number(value.toPrecision(3)));
}

function withPrefix(value, unit, base = 1000) {
  const prefixes = base === 1000 ? ["", "k", "M", "G", "T", "P"] : ["", "Ki", "Mi", "Gi", "Ti", "Pi"];
  const size = Math.abs(Number(value.toPrecision(3)));
  const step = size < 1000 ? 0 : Math.floor(Math.log10(size) / 3);
  if (step >= prefixes.length) return `${value.toExponential(2)} ${unit}`.trim();
  return `${threeDigits(value / base ** step)} ${prefixes[step]}${unit}`.trim();
}

// In its two largest units, such as 2d3h.
function formatSpan(seconds) {
  const size = Math.round(Math.abs(seconds));
  const parts = [[Math.floor(size / 86400), "d"], [Math.floor(size / 3600) % 24, "h"],
    [Math.floor(size / 60) % 60, "m"], [size % 60, "s"]];
  const first = parts.findIndex(([count]) => count > 0);
  return first < 0 ? "0s" : parts.slice(first, first + 2).filter(([count]) => count > 0).flat().join("");
}

function formatValue(value, unit) {
  if (value === null || value === undefined) return UNKNOWN;
  switch (unit) {
    case "ratio": return `${Number((100 * value).toFixed(1))}%`;
    case "bytes": return withPrefix(Math.round(value), "B", 1024);
    case "bytes_per_second": return withPrefix(Math.round(value), "B/s", 1024);
    case "bits": return withPrefix(value, "bit");
    case "bits_per_second": return withPrefix(value, "bit/s");
    case "seconds": return Math.abs(value) < 1 ? `${threeDigits(1000 * value)} ms` : Math.abs(value) < 120 ? `${threeDigits(value)} s` : formatSpan(value);
    default: return withPrefix(value, "");
  }
}

function formatShare(value) {
  return value === null ? UNKNOWN : `${Math.round(100 * value)}%`;
}

function formatBounds({ lower, upper }, unit) {
  return lower === null ? UNKNOWN : `${formatValue(lower, unit)} to ${formatValue(upper, unit)}`;
}

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function skillCell(skill) {
  const percent = Math.round(100 * skill);
  if (percent === 0) return element("td", formatShare(skill === null ? null : 0));
  return percent > 0 ? element("td", `+${percent}%`, "good") : element("td", `−${-percent}%`, "bad");
}

// Lets the reader of a saved report sort and search its tables, by mouse or by keyboard.
"use strict";

// A longer table gets a search box, and shows only so many rows until it is asked for all.
const ROWS_SHOWN = 50;
const FEW_ROWS = 8;

const byName = new Intl.Collator(undefined, { numeric: true });

function figureOf(cell) {
  const figure = parseFloat(cell.dataset.figure ?? cell.textContent);
  return Number.isFinite(figure) ? figure : null;
}

// What has no figure comes last, whichever way the column is sorted.
function sorted(rows, column, direction) {
  const keyed = rows.map((row) => [row, column === 0 ? null : figureOf(row.cells[column]), row.cells[column].textContent]);
  keyed.sort(([, a, aText], [, b, bText]) =>
    a === null && b === null ? direction * byName.compare(aText, bText) : a === null ? 1 : b === null ? -1 : direction * (a - b));
  return keyed.map(([row]) => row);
}

function enliven(table) {
  const [body] = table.tBodies;
  const original = [...body.rows];
  const search = Object.assign(document.createElement("input"), { type: "search", placeholder: "Search", ariaLabel: "Search the table" });
  const more = Object.assign(element("button", "", "more"), { type: "button" });
  const status = Object.assign(element("span", "", "label"), { role: "status" });
  let order = original;
  let showsAll = false;

  const draw = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const found = order.filter((row) => words.every((word) => row.cells[0].textContent.toLowerCase().includes(word)));
    const shown = showsAll ? found : found.slice(0, ROWS_SHOWN);
    body.replaceChildren();
    for (const row of shown) body.append(row);
    status.textContent = `${shown.length} of ${original.length} rows`;
    more.hidden = shown.length === found.length;
    more.textContent = `Show all ${found.length}`;
  };
  search.addEventListener("input", draw);
  more.addEventListener("click", () => { showsAll = true; draw(); });

  const headings = [...table.tHead.rows[0].cells];
  for (const [column, heading] of headings.entries()) {
    const button = Object.assign(element("button", heading.textContent), { type: "button" });
    heading.replaceChildren(button);
    button.addEventListener("click", () => {
      const direction = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = direction > 0 ? "ascending" : "descending";
      order = sorted(original, column, direction);
      draw();
    });
  }

  const scroller = Object.assign(element("div", "", "scroller"), { tabIndex: 0 });
  table.replaceWith(scroller);
  scroller.append(table);
  if (original.length <= FEW_ROWS) return;
  const tools = element("div", "", "tools");
  tools.append(search, status);
  scroller.before(tools);
  scroller.after(more);
  draw();
}

document.querySelectorAll(".table table").forEach(enliven);

// The browser's end of controls/variable_table/table.py: a grid of inputs that is only ever patched, so that
// neither the focus nor a half-typed entry is lost. A visitor's text is set as text, never as markup.

const COLUMNS = ["name", "law", "mean", "kind", "spread", "unit"];
const BOXES = ["mean", "spread", "unit"];
const HEADINGS = ["Name", "Distribution", "Mean or value", "Spread", "Unit"];
const KINDS = [["cov", "CoV"], ["std", "std"]];
const SIGNS = { placeholder: ["○", "still to be entered"], doubt: ["⚠\ufe0e", "in doubt"] };

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Even a write of the same value makes the browser look at its styles again.
function patch(target, properties) {
  for (const [key, value] of Object.entries(properties)) if (target[key] !== value) target[key] = value;
}

function offer(menu, options) {
  if (menu.offered === (menu.offered = String(options))) return;
  menu.replaceChildren(...options.map(([value, label]) => new Option(label, value)));
}

const place = ({ dataset: { name, column } }) => ({ name, column });

function makeRow(name) {
  const box = () => element("input", { type: "text", autocomplete: "off", spellcheck: false });
  const cells = {
    name: element("button", { type: "button", tabIndex: -1, title: name }, name),
    law: element("select"), mean: box(), kind: element("select"), spread: box(), unit: box(),
  };
  const row = element("div", { role: "row" });
  for (const [column, cell] of Object.entries(cells)) {
    Object.assign(cell.dataset, { name, column, lmSuppressShortcuts: true }); // or JupyterLab takes keys for commands
    row.append(element("div", { role: column === "name" ? "rowheader" : "gridcell", className: `rw-cell-${column}` }, cell));
  }
  offer(cells.kind, KINDS);
  const [sign, tag, note] = [element("span", { role: "img" }), element("small"), element("div", { role: "gridcell", className: "rw-cell-note" })];
  cells.name.after(sign);
  cells.mean.before(tag);
  row.append(note);
  return Object.assign(row, { parts: { ...cells, sign, tag, note } });
}

function render({ model, el }) {
  const rules = model.get("rules");
  const rows = new Map();
  const head = element("div", { role: "row", className: "rw-var-head" }, ...HEADINGS.map((text) => element("div", { role: "columnheader" }, text)));
  head.children[3].ariaColSpan = 2;
  const body = element("div", { role: "rowgroup" });
  const paste = element("input", {
    type: "text", className: "rw-var-paste", hidden: !rules.open, autocomplete: "off", spellcheck: false, ariaLabel: "Paste or type rows of variables",
    placeholder: "Paste spreadsheet rows, or type: Q gumbel 50 30% kN",
  });
  el.append(element("div", { role: "grid", ariaLabel: "Variables" }, head, body), paste);

  // Each message has a number, and the kernel says which it heard last. Until then a cell keeps its entry.
  let sent = 0;
  let wanted = { name: null, number: 0 };
  const send = (message) => (model.send({ ...message, number: (sent = Math.max(sent + 1, Date.now())) }), sent);
  const chosen = () => (wanted.number > model.get("table").heard ? wanted.name : model.get("table").chosen);

  function draw() {
    const table = model.get("table");
    const names = table.rows.map((data) => data.name);
    const longest = String(Math.max(0, ...names.map((name) => name.length)));
    if (el.longest !== (el.longest = longest)) el.style.setProperty("--rw-name", longest);
    for (const [name, row] of rows) if (!names.includes(name)) rows.delete(name) && row.remove();
    table.rows.forEach((data, at) => {
      const row = rows.get(data.name) ?? rows.set(data.name, makeRow(data.name)).get(data.name);
      if (body.children[at] !== row) body.insertBefore(row, body.children[at] ?? null);
      // In a drag, all rows but one are as they were.
      const look = JSON.stringify([data, table.heard, sent, data.name === chosen()]);
      if (row.look !== (row.look = look)) drawRow(row, data, table);
    });
  }

  function drawRow(row, data, table) {
    const { parts } = row;
    offer(parts.law, data.fixed ? [[data.cells.law, data.cells.law]] : [...rules.laws, ...(data.own ? [["given", data.own]] : [])]);
    for (const column of COLUMNS.slice(1)) {
      const cell = parts[column];
      cell.stored = data.cells[column] ?? "";
      if (!cell.dirty && !(cell.number > table.heard)) {
        const selected = cell === document.activeElement && cell.selectionStart === 0 && cell.selectionEnd === cell.value.length;
        const text = data.refused[column] ?? cell.stored;
        if (cell.value !== text) {
          cell.value = text;
          if (selected) cell.select();
        }
      }
      patch(cell, { ariaInvalid: String(column in data.refused), ariaLabel: `${data.name}: ${data.labels[column]}` });
    }
    // A change of distribution opens or closes the spread at once, for a hand that is quicker than the kernel.
    const changing = parts.law.value !== data.cells.law;
    const spread = changing ? !rules.bare.includes(parts.law.value) : "spread" in data.cells;
    patch(parts.law, { disabled: !!data.fixed });
    patch(parts.mean, { hidden: !changing && !("mean" in data.cells), placeholder: data.missing.includes("mean") ? "?" : "" });
    patch(parts.kind, { hidden: !spread, value: parts.kind.value || "cov" });
    patch(parts.spread, { hidden: !spread, placeholder: "?" });
    patch(parts.unit, { disabled: !rules.open });
    const [sign, meaning] = SIGNS[data.mark] ?? ["", ""];
    patch(parts.sign, { textContent: sign, title: meaning, ariaLabel: meaning, hidden: !sign });
    patch(parts.tag, { textContent: data.tag });
    const note = [data.remark, data.note].filter(Boolean).join(" ");
    patch(parts.note, { textContent: note, hidden: !note });
    const classes = `rw-var-row rw-role-${data.role} rw-var-${data.mark}`;
    patch(row, { className: classes, ariaSelected: String(data.name === chosen()) });
  }

  function commit(cell) {
    cell.dirty = false;
    cell.number = send({ kind: "edit", ...place(cell), text: cell.value });
    draw();
  }

  function choose(name) {
    if (name === chosen()) return;
    wanted = { name, number: send({ kind: "choose", name }) };
    draw();
  }

  const usable = (cell) => cell && !cell.hidden && !cell.disabled;

  // Down a column or along a row, past the cells that do not apply.
  function move(cell, down, across) {
    let [y, x] = [[...body.children].indexOf(rows.get(cell.dataset.name)), COLUMNS.indexOf(cell.dataset.column)];
    for (let next; (next = body.children[(y += down)]?.parts[COLUMNS[(x += across)]]); ) {
      if (usable(next)) return next.focus(), true;
    }
    return false;
  }

  body.addEventListener("input", ({ target }) => (target.tagName === "SELECT" ? commit(target) : (target.dirty = true)));
  body.addEventListener("focusout", ({ target }) => target.dirty && commit(target));
  body.addEventListener("focusin", ({ target }) => {
    choose(target.dataset.name);
    target.select?.();
  });
  body.addEventListener("click", ({ target }) => choose(target.closest("[role=row]").parts.name.dataset.name));
  body.addEventListener("keydown", (event) => {
    const { target: cell, key } = event;
    if (event.altKey || event.ctrlKey || event.metaKey || event.isComposing) return;
    const { selectionStart: from = 0, selectionEnd: to = 0 } = cell;
    const length = cell.tagName === "INPUT" ? cell.value.length : 0;
    if (key === "Enter" && cell.tagName !== "BUTTON") {
      if (cell.dirty) commit(cell);
      if (!move(cell, event.shiftKey ? -1 : 1, 0)) cell.select?.();
    } else if (key === "Escape" && (cell.dirty || cell.ariaInvalid === "true")) {
      Object.assign(cell, { value: cell.stored, dirty: false, number: send({ kind: "undo", ...place(cell) }) });
      cell.select?.();
    } else if (key === "F2") cell.setSelectionRange?.(length, length);
    else if (event.shiftKey) return;
    else if (key === "ArrowDown" || key === "ArrowUp") move(cell, key === "ArrowUp" ? -1 : 1, 0);
    else if (key === "ArrowLeft" && from === 0 && (to === 0 || to === length)) move(cell, 0, -1);
    else if (key === "ArrowRight" && to === length && (from === 0 || from === length)) move(cell, 0, 1);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });

  // Numbers without names fill the boxes from this one on, as in a spreadsheet, if all of them fit.
  function fill(cell, text) {
    const columns = BOXES.slice(BOXES.indexOf(cell.dataset.column));
    const lines = text.replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
    if (!["mean", "spread"].includes(cell.dataset.column) || !/^\s*[-+−]?[.,]?\d/.test(lines[0])) return false;
    const top = [...body.children].indexOf(rows.get(cell.dataset.name));
    const entries = lines.flatMap((line, y) => line.split("\t").map((entry, x) => [body.children[top + y]?.parts[columns[x]], entry.trim()]));
    if (entries.some(([box, entry]) => entry && !usable(box))) return false;
    for (const [box, entry] of entries) if (usable(box)) commit(Object.assign(box, { value: entry }));
    return true;
  }

  // A spreadsheet ends even a single cell with a line break.
  el.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (/[\t\r\n]/.test(text.trim()) && fill(event.target, text)) return event.preventDefault();
    if (!rules.open || !(event.target === paste || /[\t\r\n]/.test(text.trim()))) return;
    event.preventDefault();
    send({ kind: "paste", text: text.slice(0, rules.longest + 1) });
  });
  function takeLine() {
    if (paste.value.trim()) send({ kind: "paste", text: paste.value });
    paste.value = "";
  }
  paste.addEventListener("keydown", ({ key }) => key === "Enter" && takeLine());
  // A row left in the line would seem to count. A look at another window does not end it.
  paste.addEventListener("blur", () => document.hasFocus() && takeLine());

  model.on("change:table", draw);
  draw();
  return () => model.off("change:table", draw);
}

export default { render };

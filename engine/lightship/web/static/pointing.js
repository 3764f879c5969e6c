// Answering on the grid: a click or Enter on a cell opens a menu, whose buttons send the answer as an ordinary form.
const menu = document.getElementById("menu");
const cornerHint = document.getElementById("second-corner");
let current = null; // the cell that the menu is about
let corner = null; // the first corner of a range that is being marked

const cellsOf = (part) => [...part.querySelectorAll("td[data-at]")];
const rowOf = (cell) => Number(cell.parentElement.dataset.row);
const lettersOf = (cell) => cell.dataset.at.replace(/\d+/, "");
const columnOf = (cell) => [...lettersOf(cell)].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);

// Each grid is one stop of the Tab key, and the arrows move within it.
function moveTo(cell) {
  for (const other of cell.closest("table").querySelectorAll("td[tabindex='0']")) other.tabIndex = -1;
  cell.tabIndex = 0;
  cell.focus({ preventScroll: true });
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function neighbour(cell, key) {
  if (key === "ArrowLeft" || key === "ArrowRight") {
    const cells = cellsOf(cell.parentElement);
    return cells[cells.indexOf(cell) + (key === "ArrowLeft" ? -1 : 1)];
  }
  const rows = [...cell.closest("table").querySelectorAll("tr[data-row]")];
  const row = rows[rows.indexOf(cell.parentElement) + (key === "ArrowUp" ? -1 : 1)];
  return row && cellsOf(row).findLast((own) => columnOf(own) <= columnOf(cell));
}

// Shades the cells between two corners, and returns their address.
function shade(one, other) {
  const [top, bottom] = [rowOf(one), rowOf(other)].sort((a, b) => a - b);
  const [left, right] = [one, other].sort((a, b) => columnOf(a) - columnOf(b));
  const isWithin = (value, low, high) => low <= value && value <= high;
  unshade();
  for (const cell of cellsOf(one.closest("table"))) {
    const isChosen = isWithin(rowOf(cell), top, bottom) && isWithin(columnOf(cell), columnOf(left), columnOf(right));
    if (isChosen) cell.classList.add("chosen");
  }
  return one === other ? one.dataset.at : `${lettersOf(left)}${top}:${lettersOf(right)}${bottom}`;
}

function unshade() {
  for (const cell of document.querySelectorAll(".chosen")) cell.classList.remove("chosen");
}

function markFrom(cell) {
  corner = cell;
  cornerHint.hidden = !cell;
  cell ? shade(cell, cell) : unshade();
}

function openMenu(first, last, kinds) {
  const grid = last.closest("table");
  markFrom(null);
  const cells = shade(first, last);
  const text = kinds.includes("range") ? "" : cellsOf(last.parentElement).find((own) => own.textContent)?.textContent;
  document.getElementById("chosen").textContent = `${cells} ${(first === last && last.textContent) || text || ""}`.slice(0, 90);
  for (const field of menu.querySelectorAll("[name=at]")) field.value = `${grid.id}-${first.dataset.at}`;
  for (const part of menu.querySelectorAll("[data-suits]")) {
    part.hidden = !part.dataset.suits.split(" ").some((kind) => kinds.includes(kind));
  }
  for (const field of menu.querySelectorAll("[data-value]")) {
    field.value = field.dataset.value.replace("@", () => `'${grid.dataset.sheet}'!${cells}`);
  }
  current = last;
  menu.showModal();
}

function pointAt(cell) {
  moveTo(cell);
  if (corner?.closest("table") === cell.closest("table")) openMenu(corner, cell, ["range"]);
  else openMenu(cell, cell, cell.classList.contains("figure") ? ["cell", "figure"] : ["cell"]);
}

for (const grid of document.querySelectorAll("[data-sheet]")) {
  grid.querySelector("td[data-at]")?.setAttribute("tabindex", 0);
  grid.addEventListener("click", ({ target }) => {
    const row = target.closest("tr[data-row]");
    if (target.dataset.at) pointAt(target);
    else if (row) openMenu(cellsOf(row)[0], cellsOf(row).at(-1), ["row"]);
  });
  grid.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (!target.dataset.at || !/^(Arrow.*|Enter| |Escape)$/.test(key)) return;
    event.preventDefault();
    if (key === "Escape") markFrom(null);
    else if (key.startsWith("Arrow")) moveTo(neighbour(target, key) ?? target);
    else pointAt(target);
  });
}

document.getElementById("first-corner").addEventListener("click", () => {
  markFrom(current);
  menu.close();
});
cornerHint.querySelector("button").addEventListener("click", () => markFrom(null));
menu.addEventListener("click", ({ target }) => target === menu && menu.close());
menu.addEventListener("close", () => corner || menu.open || unshade());

// A column offers only the units that suit what it holds. A change is sent by the table's button, which then stands out.
for (const holds of document.querySelectorAll("select[name^=holds-]")) {
  const unit = holds.nextElementSibling;
  const offerUnits = () => {
    for (const option of unit.querySelectorAll("[data-for]")) {
      option.hidden = option.disabled = !option.dataset.for.split(" ").includes(holds.value);
    }
    if (unit.selectedOptions[0].hidden) unit.value = "";
    unit.hidden = !unit.querySelector("[data-for]:not([hidden])");
  };
  offerUnits();
  holds.addEventListener("change", offerUnits);
}
document.getElementById("sheets").addEventListener("change", ({ target }) => {
  target.form.querySelector("button").classList.add("main");
  target.form.querySelector(".unsent").hidden = false;
});

// After an answer, the page opens where it was given.
const [sheet, address] = (new URLSearchParams(location.search).get("at") ?? "").split("-");
const answered = cellsOf(document.getElementById(sheet) ?? menu).find((cell) => cell.dataset.at === address);
if (answered && !document.querySelector("[role=alert]")) {
  answered.closest("details").open = true;
  answered.scrollIntoView({ block: "center" });
  moveTo(answered);
}

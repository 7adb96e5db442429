"use strict";

// Numbers come before text, such as INF and gaps, in either direction.
function compareCells(a, b, direction) {
    const x = a.dataset.number, y = b.dataset.number;
    if (x !== undefined && y !== undefined)
        return direction * (x - y);
    if (x !== undefined || y !== undefined)
        return x === undefined ? 1 : -1;
    return direction * a.textContent.localeCompare(b.textContent, "en", {numeric: true});
}

function sortBy(heading) {
    const direction = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of heading.parentNode.cells)
        other.ariaSort = null;
    heading.ariaSort = direction === 1 ? "ascending" : "descending";
    const body = heading.closest("table").tBodies[0], column = heading.cellIndex;
    const rows = [...body.rows];
    rows.sort((a, b) => compareCells(a.cells[column], b.cells[column], direction));
    body.append(...rows);
}

function showDetail(cell) {
    const panel = document.getElementById("detail");
    document.querySelector(".chosen")?.classList.remove("chosen");
    cell?.classList.add("chosen");
    panel.hidden = !cell;
    const details = document.getElementById("details").children;
    panel.querySelector("pre").textContent = cell ? details[cell.dataset.detail].textContent : "";
}

// A folded table that a link leads to stays out of sight until that link opens it.
const foldOf = link => document.getElementById(link.hash.slice(1))?.closest("details");
for (const link of document.querySelectorAll("td a"))
    foldOf(link)?.classList.add("linked");

document.addEventListener("click", ({target}) => {
    if (target.closest("th button"))
        sortBy(target.closest("th"));
    else if (target.closest("a"))
        foldOf(target.closest("a"))?.setAttribute("open", "");
    else if (target.closest("[data-detail], #detail button"))
        showDetail(target.closest("[data-detail]"));
});

document.addEventListener("keydown", ({key, target}) => {
    if (key === "Escape")
        showDetail(null);
    else if (key === "Enter" && target.matches("[data-detail]"))
        showDetail(target);
});

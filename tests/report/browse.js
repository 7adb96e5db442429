// Appended to a report by report.bats: uses the page as a reader would, and prints what it saw.
window.addEventListener("load", () => {
    const table = document.getElementById("table-laid-out");
    const column = () => [...table.tBodies[0].rows].map(row => row.cells[2].firstChild.data);
    const sort = () => (table.tHead.rows[1].cells[2].querySelector("button").click(), column());
    const panel = document.getElementById("detail");
    const seen = {ascending: sort(), descending: sort(), hiddenAtFirst: panel.offsetHeight === 0};

    table.tBodies[0].rows[0].cells[2].click();
    seen.detail = panel.offsetHeight > 0 && panel.querySelector("pre").textContent;
    document.dispatchEvent(new KeyboardEvent("keydown", {key: "Escape"}));
    seen.hiddenAgain = panel.offsetHeight === 0;

    const cases = document.getElementById("table-layout-claim-1").closest("details");
    const heightBefore = cases.offsetHeight;
    document.querySelector("#table-layout-claims a").click();
    seen.casesOpen = heightBefore === 0 && cases.offsetHeight > 100;

    seen.name = document.querySelector("#table-plain td").textContent;
    seen.markup = document.querySelectorAll("main b, main script").length;
    seen.figures = [...document.images].map(image => image.naturalWidth > 0);
    seen.requests = performance.getEntriesByType("resource").length;
    seen.brokenLinks = [...document.links].filter(a => !document.getElementById(a.hash.slice(1))).length;
    seen.overflows = document.documentElement.scrollWidth > window.innerWidth;
    document.body.textContent = `\nSEEN ${btoa(unescape(encodeURIComponent(JSON.stringify(seen))))}\n`;
});

// Conveniences only: every page works without this file.

// The server records a double click once. This spares the user its refusal of the second.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (event.timeStamp - Number(form.dataset.sentAt ?? -Infinity) < 2000) event.preventDefault();
  else form.dataset.sentAt = event.timeStamp;
});

document.querySelector("[data-problems]")?.focus();

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}

// On a phone, lists.css draws the rows of a `cards` table as cards, with each cell under its column's heading.
const FEWEST_COLUMNS = 4;
const LONG_TEXT = 40;
const LONG_WORD = /\S{21}/;

const textOf = (cell) => cell.textContent.trim().replace(/\s+/g, " ");
const isLong = (cell) => textOf(cell).length > LONG_TEXT || LONG_WORD.test(textOf(cell));

function labelCells() {
  for (const table of document.querySelectorAll(".scroll > table:not(.cards, .entries, .records, .keep-columns)")) {
    const headings = [...(table.tHead?.rows[0]?.cells ?? [])];
    const isGrid = table.tHead?.rows.length !== 1 || table.querySelector("[rowspan], thead [colspan]");
    // One column fewer is still too many if a cell holds a sentence.
    const fewest = FEWEST_COLUMNS - [...table.querySelectorAll("tbody :is(th, td)")].some(isLong);
    if (isGrid || headings.length < fewest || table.closest("section.tally, .preview")) continue;
    for (const row of table.querySelectorAll(":scope > :is(tbody, tfoot) > tr")) {
      let column = 0;
      for (const cell of row.cells) {
        const heading = headings[column];
        if (heading && cell.colSpan === 1 && !heading.querySelector(":scope > .unseen:only-child")) {
          cell.dataset.label = [...heading.childNodes].map((node) => node.textContent).join(" ").trim();
        }
        cell.classList.toggle("long", isLong(cell) || cell.colSpan > 1);
        cell.classList.toggle("blank", !textOf(cell) && !cell.children.length);
        column += cell.colSpan;
      }
    }
    table.classList.add("cards");
  }
}
labelCells();

// A form marked `data-in-place` applies as it is changed. The page around it is replaced, and it keeps the focus.
const TYPING_PAUSE_MS = 300;
let fetching, typing;

async function applyInPlace(form) {
  clearTimeout(typing);
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== "")).toString();
  const address = location.pathname + (query && `?${query}`);
  const main = form.closest("main");
  fetching?.abort();
  const { signal } = (fetching = new AbortController());
  main.ariaBusy = "true";
  try {
    const response = await fetch(address, { signal });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.querySelector("main [data-in-place]");
    if (!response.ok || response.redirected || !fresh) throw new Error("Not this list");
    replaceAround(form, fresh);
    history.replaceState(null, "", address);
    const views = "[data-saved-views]";
    document.querySelector(views)?.replaceWith(page.querySelector(views) ?? "");
    labelCells();
    document.querySelector("[data-announce]").textContent = main.querySelector("[data-found]")?.textContent ?? "Updated";
  } catch {
    if (signal.aborted) return;
    location.assign(address); // the whole page says what is wrong
  }
  main.ariaBusy = null;
}

function replaceAround(form, fresh) {
  // One filter can change another's choices. The field in use stays, and takes only its errors.
  const freshFields = fresh.querySelectorAll(".field");
  form.querySelectorAll(".field").forEach((field, index) => {
    const next = freshFields[index];
    if (!next) return;
    if (!field.contains(document.activeElement)) return field.replaceWith(next);
    field.className = next.className;
    field.querySelector(".errorlist")?.remove();
    field.append(...next.querySelectorAll(".errorlist"));
    document.activeElement.ariaInvalid = next.matches(".invalid") ? "true" : null;
  });
  for (let kept = form, next = fresh; !kept.matches("main"); kept = kept.parentElement, next = next.parentElement) {
    const siblings = [...next.parentElement.childNodes];
    for (const node of [...kept.parentElement.childNodes]) if (node !== kept) node.remove();
    kept.before(...siblings.slice(0, siblings.indexOf(next)));
    kept.after(...siblings.slice(siblings.indexOf(next) + 1));
  }
}

document.addEventListener("input", ({ target }) => {
  if (!target.form?.matches("[data-in-place]")) return;
  clearTimeout(typing);
  fetching?.abort();
  const { form } = target;
  typing = setTimeout(() => applyInPlace(form), target.matches("select, [type=checkbox]") ? 0 : TYPING_PAUSE_MS);
});

document.addEventListener("submit", (event) => {
  if (!event.target.matches("[data-in-place]")) return;
  event.preventDefault();
  applyInPlace(event.target);
});

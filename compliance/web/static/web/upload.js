// Gives each chosen or dropped file a row, and sends it ahead while the user describes it.
// A file that cannot be sent ahead stays in its input, and goes with the form. A zip gives way to the files in it.
// A file that is refused loses its row. One that has arrived is read by the service, and its blanks are filled in.

for (const root of document.querySelectorAll("[data-documents]")) {
  const form = root.closest("form");
  const prefix = root.dataset.documents;
  const zone = root.querySelector("[data-drop]");
  const chooser = zone.querySelector("input");
  const table = root.querySelector("[data-rows]");
  const refusals = root.querySelector("[data-refused]");
  const total = form.elements[`${prefix}-TOTAL_FORMS`];
  const most = Number(root.dataset.most);
  const sending = new Set();
  const confirmation = root.querySelector("[data-confirm]");
  const [FIRST_PAUSE, LAST_PAUSE] = [1000, 15000];
  let waiting = null;
  let timer = null;

  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const say = (text) => { root.querySelector("[data-said]").textContent = text; };
  const entry = (row, name) => row.querySelector(`[name="${prefix}-${row.dataset.index}-${name}"]`);

  // The service takes a row for a further line of a file only if its number follows that of the row above.
  function showTable() {
    const numbered = new RegExp(`(?<=\\b(id_)?${prefix}-)\\d+(?=-)`, "g");
    [...table.tBodies].forEach((row, index) => {
      if (row.dataset.index === String(index)) return;
      row.dataset.index = index;
      for (const name of ["name", "id", "aria-describedby"]) {
        for (const each of row.querySelectorAll(`[${name}]`)) each.setAttribute(name, each.getAttribute(name).replace(numbered, index));
      }
      row.querySelector("button[value^=line-]")?.setAttribute("value", `line-${index}`);
    });
    total.value = table.tBodies.length;
    table.parentElement.hidden = !table.tBodies.length;
    showConfirmation();
  }

  // A file's first row, and its further lines.
  function rowsOf(row) {
    const next = row.nextElementSibling;
    return [row, ...(next?.classList.contains("continues") ? rowsOf(next) : [])];
  }

  // The user must see this before the other files are uploaded, so a form that was waiting is not sent.
  function refuse(text) {
    if (waiting) say("The form was not sent, because a file was turned away.");
    waiting = null;
    refusals.hidden = false;
    refusals.append(make("li", { textContent: text }));
  }

  function rowAfter(above) {
    above.insertAdjacentHTML("afterend", root.querySelector("template").innerHTML.replaceAll("__prefix__", table.tBodies.length));
    showTable();
    return above.nextElementSibling;
  }

  function addRow(name) {
    const row = rowAfter(table.lastElementChild);
    const input = row.querySelector("[type=file]");
    input.hidden = true;
    input.before(make("span", { textContent: name }));
    const remove = row.querySelector("[data-remove]");
    remove.setAttribute("aria-label", `Remove ${name}`);
    remove.addEventListener("click", () => {
      rowsOf(row).forEach((each) => each.remove());
      showTable();
      say(`${name} is removed.`);
      chooser.focus();
    });
    return row;
  }

  function keep(row, ticket) {
    const input = row.querySelector("[type=file]");
    input.replaceWith(make("input", { type: "hidden", name: `${input.name}-kept`, value: ticket }));
    if (!root.dataset.suggest || row.classList.contains("continues")) return;
    note(row, '<div class="offer" data-reading>Being read. You need not wait for it.</div>');
    askSoon(FIRST_PAUSE / 10);
  }

  function addLine(above) {
    const row = rowAfter(above);
    const ofALine = root.dataset.ofALine.split(" ").map((name) => entry(row, name));
    row.className = "continues";
    row.querySelectorAll("td :is(input, select)").forEach((each) => ofALine.includes(each) || each.remove());
    row.querySelector("th").prepend(make("span", { className: "hint", textContent: "Another line" }));
    keep(row, entry(above, "file-kept").value);
    const remove = row.querySelector("[data-remove]");
    remove.setAttribute("aria-label", "Remove this line");
    remove.addEventListener("click", () => {
      const before = row.previousElementSibling;
      before.append(...row.querySelectorAll("[data-notes]"));
      row.remove();
      showTable();
      entry(before, "price").focus();
    });
    return row;
  }

  // `html` is ours or the service's, which has escaped the document's words.
  function note(row, html) {
    const rows = rowsOf(row);
    rows.forEach((each) => each.querySelector("[data-notes]")?.remove());
    const notes = rows.at(-1).insertRow();
    notes.dataset.notes = "";
    Object.assign(notes.insertCell(), { colSpan: table.tHead.rows[0].cells.length, innerHTML: html });
  }

  // What the service made of the table as it was last sent no longer holds.
  function outdate() {
    document.querySelectorAll("[data-as-sent]").forEach((each) => { each.hidden = true; });
    document.querySelectorAll("[data-since-sent]").forEach((each) => { each.hidden = false; });
  }

  // A date that is half typed has no value yet.
  const isTyped = (field) => Boolean(field.value) || field.validity.badInput;

  function fillBlanks(row, entries) {
    const blanks = Object.entries(entries).filter(([name]) => !isTyped(entry(row, name)));
    for (const [name, value] of blanks) {
      Object.assign(entry(row, name), { value, title: "Suggested" }).classList.add("suggested");
      confirmation.querySelector("input").checked = false;
      outdate();
    }
    entry(row, "suggested").value = JSON.stringify(Object.fromEntries(blanks));
  }

  // As `filled` in suggested_rows.py: what was typed is kept, and is never joined to a suggestion that it contradicts.
  function suggest(row, { whole, lines, notes }) {
    const differs = (name, entries) => isTyped(entry(row, name)) && entry(row, name).value !== entries[name];
    if (differs("dated", whole)) delete whole.time_of_day;
    const isDescribed = rowsOf(row).length > 1 || isTyped(entry(row, "price"));
    const fits = table.tBodies.length + lines.length - 1 <= Number(root.dataset.mostRows);
    const agrees = lines.length && !["gas_day", "last_gas_day"].some((name) => differs(name, lines[0]));
    const [first, ...more] = !isDescribed && fits && agrees ? lines : [];
    fillBlanks(row, { ...whole, ...first });
    for (const line of more) fillBlanks(addLine(rowsOf(row).at(-1)), line);
    note(row, notes);
  }

  function showConfirmation() {
    if (confirmation) confirmation.hidden = !table.querySelector(".suggested");
  }

  const unread = () => [...table.querySelectorAll("tbody:not(.continues)")].filter((row) => rowsOf(row).at(-1).querySelector("[data-reading]"));

  function askSoon(pause) {
    clearTimeout(timer);
    timer = setTimeout(() => askForSuggestions(Math.min(Math.max(pause * 1.1, FIRST_PAUSE), LAST_PAUSE)), pause);
  }

  // If the service cannot answer, the rows are left for the user to fill in, and it is asked again.
  async function askForSuggestions(pause) {
    if (!unread().length) return;
    const body = new URLSearchParams({ csrfmiddlewaretoken: form.elements.csrfmiddlewaretoken.value, action: `${prefix}-do` });
    unread().forEach((row) => body.append("ticket", entry(row, "file-kept").value));
    const response = await fetch(root.dataset.suggest, { method: "POST", body, redirect: "manual" }).catch(() => null);
    if (response?.type === "opaqueredirect" || response?.status === 403) return; // the sign-in has ended
    const answers = await response?.json().catch(() => null) ?? {};
    const answered = unread().filter((row) => entry(row, "file-kept").value in answers);
    for (const row of answered) {
      const answer = answers[entry(row, "file-kept").value];
      if (answer) suggest(row, answer);
      else note(row, '<div class="offer">This file was held for a day, and is gone. Remove it, and choose it again.</div>');
    }
    showConfirmation();
    if (answered.length) {
      const left = unread().length;
      root.querySelector("[data-read]").textContent = left ? `Files still being read: ${left}.` : "Every file has been read.";
    }
    askSoon(answered.length ? FIRST_PAUSE : pause);
  }

  // What was typed for the zip while it was on its way holds for each file in it.
  function unpack(row, { files }) {
    const entries = (each) => [...each.querySelectorAll("td :is(input, select)")];
    const typed = entries(row).map((entry) => entry.value);
    row.remove();
    for (const file of files) {
      const added = addRow(file.name);
      keep(added, file.ticket);
      entries(added).forEach((entry, place) => { entry.value = typed[place]; });
    }
  }

  // A batch is the files that were chosen together. Each counts once it is known to have a row.
  function report({ added, notes }) {
    if (!waiting) say([added ? `Files added: ${added}. Describe each below.` : "", ...notes].join(" "));
  }

  function sendAhead(file, batch) {
    const row = addRow(file.name);
    const input = row.querySelector("[type=file]");
    const carrier = new DataTransfer();
    carrier.items.add(file);
    input.files = carrier.files;

    const bar = make("progress", { max: 1, value: 0, ariaLabel: `Sending ${file.name}` });
    const state = make("div", { className: "unseen", textContent: "Sending" });
    input.after(bar, state);
    const request = new XMLHttpRequest();
    request.responseType = "json";
    request.upload.addEventListener("progress", (event) => { bar.value = event.loaded / (event.total || 1); });
    request.addEventListener("loadend", () => {
      const answer = request.response ?? {};
      const focused = row.contains(document.activeElement);
      bar.value = answer.ticket ? 1 : 0;
      if (answer.ticket) {
        keep(row, answer.ticket);
        state.textContent = "Ready";
      } else if (answer.files) {
        unpack(row, answer);
      } else if (answer.problem && request.status < 500) {
        row.remove();
      } else {
        state.textContent = "It will be sent with the form.";
        state.className = "hint";
      }
      showTable();
      if (focused && !row.isConnected) chooser.focus();
      batch.added += answer.files?.length ?? Number(row.isConnected);
      batch.notes.push(...(answer.notes ?? []));
      report(batch);
      (answer.problem ? [answer.problem] : answer.problems ?? []).forEach(refuse);
      for (const textContent of answer.warnings ?? []) {
        root.querySelector("[data-warned]").append(make("div", { className: "box warning", textContent }));
      }
      sending.delete(request);
      if (waiting && !sending.size) {
        const { submitter } = waiting;
        waiting = null;
        form.requestSubmit(submitter);
      }
    });
    row.querySelector("[data-remove]").addEventListener("click", () => {
      waiting = null;
      request.abort();
    });
    const body = new FormData();
    body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
    body.append("file", file);
    request.open("POST", root.dataset.stage);
    request.send(body);
    sending.add(request);
    return row;
  }

  function take(chosen) {
    const files = chosen.filter((file) => file.size <= Number(root.dataset.mostBytes));
    const large = chosen.filter((file) => !files.includes(file)).map((file) => file.name);
    const room = most - table.querySelectorAll("tbody:not(.continues)").length;
    const batch = { added: 0, notes: [] };
    const added = files.slice(0, Math.max(0, room)).map((file) => sendAhead(file, batch));
    const left = files.slice(added.length).map((file) => file.name);
    say(added.length ? `Files on their way: ${added.length}. Describe each below.` : "");
    if (large.length) refuse(`Not added, being over the limit of ${root.dataset.limit} a file: ${large.join(", ")}.`);
    if (left.length) refuse(`At most ${most} documents go at a time. Send these afterwards: ${left.join(", ")}.`);
    added[0]?.querySelector("td :is(input, select)").focus();
  }

  root.querySelectorAll("[data-blank], [data-without-script]").forEach((each) => each.remove());
  showTable();
  askSoon(0);
  table.addEventListener("input", ({ target }) => {
    const row = target.closest("tbody");
    outdate();
    if (!row || !confirmation) return;
    const suggested = Object.entries(JSON.parse(entry(row, "suggested").value || "{}"));
    const isSuggested = suggested.some(([name, value]) => entry(row, name) === target && target.value === value);
    target.title = target.classList.toggle("suggested", isSuggested) ? "Suggested" : "";
    showConfirmation();
  });
  chooser.addEventListener("change", () => {
    const files = [...chooser.files];
    chooser.value = "";
    if (files.length) take(files);
  });

  // The whole page takes a drop: a near miss would otherwise open the file, and lose the form.
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    take([...event.dataTransfer.files]);
  });

  form.addEventListener("submit", (event) => {
    if (!sending.size) return;
    event.preventDefault();
    waiting = { submitter: event.submitter };
    say("The form will be sent as soon as the files have arrived. Keep this page open.");
  });
}

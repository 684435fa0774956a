// Gives each chosen or dropped file a row, and sends it ahead while the user describes it.
// A file that cannot be sent ahead stays in its input, and goes with the form. A zip gives way to the files in it.
// A file that is refused loses its row.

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
  let waiting = null;

  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const say = (text) => { root.querySelector("[data-said]").textContent = text; };
  const showTable = () => { table.parentElement.hidden = !table.tBodies.length; };

  // The user must see this before the other files are uploaded, so a form that was waiting is not sent.
  function refuse(text) {
    if (waiting) say("The form was not sent, because a file was turned away.");
    waiting = null;
    refusals.hidden = false;
    refusals.append(make("li", { textContent: text }));
  }

  function addRow(name) {
    let index = 0;
    while (table.querySelector(`[data-index="${index}"]`)) index += 1;
    total.value = Math.max(Number(total.value), index + 1);
    table.insertAdjacentHTML("beforeend", root.querySelector("template").innerHTML.replaceAll("__prefix__", index));
    const row = table.lastElementChild;
    const input = row.querySelector("[type=file]");
    input.hidden = true;
    input.before(make("span", { textContent: name }));
    const remove = row.querySelector("[data-remove]");
    remove.setAttribute("aria-label", `Remove ${name}`);
    remove.addEventListener("click", () => {
      row.remove();
      showTable();
      say(`${name} is removed.`);
      chooser.focus();
    });
    showTable();
    return row;
  }

  function keep(row, ticket) {
    const input = row.querySelector("[type=file]");
    input.replaceWith(make("input", { type: "hidden", name: `${input.name}-kept`, value: ticket }));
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

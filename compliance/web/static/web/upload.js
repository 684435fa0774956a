// Gives each chosen or dropped file a block, and sends it ahead while the user describes it.
// A file that cannot be sent ahead stays in its input, and goes with the form.

for (const root of document.querySelectorAll("[data-documents]")) {
  const form = root.closest("form");
  const prefix = root.dataset.documents;
  const zone = root.querySelector("[data-drop]");
  const chooser = zone.querySelector("input");
  const blocks = root.querySelector("[data-blocks]");
  const total = form.elements[`${prefix}-TOTAL_FORMS`];
  const most = Number(form.elements[`${prefix}-MAX_NUM_FORMS`].value);
  const sending = new Set();
  let waiting = null;

  const say = (text) => { root.querySelector("[data-said]").textContent = text; };

  function addBlock(file) {
    let index = 0;
    while (blocks.querySelector(`[data-index="${index}"]`)) index += 1;
    total.value = Math.max(Number(total.value), index + 1);
    blocks.insertAdjacentHTML("beforeend", root.querySelector("template").innerHTML.replaceAll("__prefix__", index));
    const block = blocks.lastElementChild;
    block.dataset.index = index;
    block.querySelector("legend").textContent = file.name;
    block.querySelector("progress").setAttribute("aria-label", `Sending ${file.name}`);

    const input = block.querySelector("[type=file]");
    const carrier = new DataTransfer();
    carrier.items.add(file);
    input.files = carrier.files;
    input.closest(".field").hidden = true;

    const request = sendAhead(file, block, input);
    const remove = block.querySelector("button");
    remove.setAttribute("aria-label", `Remove ${file.name}`);
    remove.addEventListener("click", () => {
      waiting = null;
      block.remove();
      request.abort();
      say(`${file.name} is removed.`);
      chooser.focus();
    });
    return block;
  }

  function sendAhead(file, block, input) {
    const bar = block.querySelector("progress");
    const state = block.querySelector("[data-state]");
    const request = new XMLHttpRequest();
    request.responseType = "json";
    request.upload.addEventListener("progress", (event) => {
      bar.value = event.loaded / (event.total || 1);
      state.textContent = `Sending, ${Math.floor(bar.value * 100)}%`;
    });
    request.addEventListener("loadend", () => {
      const { ticket, problem } = request.response ?? {};
      if (ticket) {
        input.after(Object.assign(document.createElement("input"), { type: "hidden", name: `${input.name}-kept`, value: ticket }));
        input.value = "";
      }
      bar.value = ticket ? 1 : 0;
      state.textContent = ticket ? "Ready" : problem ?? "It will be sent with the form.";
      if (problem) {
        state.className = "errorlist";
        say(`${file.name}: ${problem}`);
      }
      sending.delete(request);
      if (waiting && !sending.size) {
        const { submitter } = waiting;
        waiting = null;
        form.requestSubmit(submitter);
      }
    });
    const body = new FormData();
    body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
    body.append("file", file);
    request.open("POST", root.dataset.stage);
    request.send(body);
    sending.add(request);
    return request;
  }

  function take(chosen) {
    const files = chosen.filter((file) => file.size <= Number(root.dataset.mostBytes));
    const large = chosen.filter((file) => !files.includes(file)).map((file) => file.name);
    const added = files.slice(0, Math.max(0, most - blocks.children.length)).map(addBlock);
    const left = files.slice(added.length).map((file) => file.name);
    say([
      large.length && `Not added, being over the limit of ${root.dataset.limit} a file: ${large.join(", ")}.`,
      left.length && `At most ${most} documents go at a time. Send these afterwards: ${left.join(", ")}.`,
      !left.length && files.length && `Added ${files.map((file) => file.name).join(", ")}. Describe each below.`,
    ].filter(Boolean).join(" "));
    added[0]?.querySelector("select").focus();
  }

  blocks.querySelectorAll("[data-blank]").forEach((block) => block.remove());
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

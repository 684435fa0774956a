// Keeps the editor's line numbers right as lines come and go, and lets the arrow keys cross from piece to piece.
(() => {
  const editor = document.querySelector("[data-editor]");
  const boxes = [...editor.querySelectorAll("textarea")];
  const fewestRows = boxes.length === 1 ? 20 : 1;

  editor.addEventListener("input", () => {
    let next = 1;
    for (const box of boxes) {
      const lines = box.value.split("\n");
      box.rows = Math.max(lines.length, fewestRows);
      box.cols = lines.reduce((widest, line) => Math.max(widest, Math.min(line.length + 2, 400)), box.cols);
      box.scrollTop = 0;
      box.previousElementSibling.textContent = lines.map(() => next++).join("\n");
    }
  });

  editor.addEventListener("keydown", (event) => {
    const box = event.target;
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const other = boxes.includes(box) && boxes[boxes.indexOf(box) + step];
    if (!other || event.shiftKey) return;
    const beyond = step < 0 ? box.value.slice(0, box.selectionStart) : box.value.slice(box.selectionEnd);
    if (beyond.includes("\n")) return;
    event.preventDefault();
    const at = step < 0 ? other.value.lastIndexOf("\n") + 1 : 0;
    other.setSelectionRange(at, at);
    other.focus({ preventScroll: true });
  });

  const first = editor.querySelector(".remark");
  if (first && !location.hash) {
    editor.scrollTop += first.getBoundingClientRect().top - editor.getBoundingClientRect().top - 120;
  }
})();

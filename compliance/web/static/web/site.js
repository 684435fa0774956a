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

// Conveniences only: every page works without this file.

// The server records a double click once. This spares the user its refusal of the second.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  if (event.timeStamp - Number(form.dataset.sentAt ?? -Infinity) < 2000) event.preventDefault();
  else form.dataset.sentAt = event.timeStamp;
});

document.querySelector("[data-problems]")?.focus();

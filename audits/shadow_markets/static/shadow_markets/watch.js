// Keeps the figures of a run that is under way fresh, and reloads when its status changes. Without this, there is a link.
const watched = document.querySelector("[data-watch]");

setTimeout(async function look() {
  const answer = await fetch(location.href).catch(() => null);
  if (answer?.ok) {
    const now = new DOMParser().parseFromString(await answer.text(), "text/html").querySelector("[data-watch]");
    if (now?.dataset.watch !== watched.dataset.watch) return location.reload();
    watched.replaceChildren(...now.childNodes);
  }
  setTimeout(look, 2000);
}, 1000);

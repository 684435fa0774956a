// Moves the bar of a run that is under way, and shows the run once it ends. Without this, there is a link to reload.
const bar = document.querySelector("progress[data-run]");

setTimeout(async function look() {
  const answer = await fetch(bar.dataset.run).catch(() => null);
  if (answer?.ok) {
    const run = await answer.json();
    if (run.outcome) return location.reload();
    bar.value = run.percent;
    document.querySelector("[data-percent]").textContent = run.percent;
  }
  setTimeout(look, 3000);
}, 1500);

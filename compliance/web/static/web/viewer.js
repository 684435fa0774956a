// The viewer works without this file, except that a value must then be typed into its fact.
(() => {
  const FIELDS = { price: "input[name$=price]", date: "input[type=date]", time: "input[type=time]" };
  const facts = document.querySelector("form#facts");
  const filled = document.querySelector("[data-filled]");
  const viewer = () => document.querySelector("[data-viewer]");
  let latest = 0;

  // Only the sheet scrolls, so that the page stays where the reader left it.
  function centre() {
    const spot = document.getElementById("spot");
    if (!spot) return;
    const sheet = spot.closest(".sheet");
    const [inner, outer] = [spot, sheet].map((each) => each.getBoundingClientRect());
    sheet.scrollTop += inner.top + inner.height / 2 - outer.top - sheet.clientHeight / 2;
    sheet.scrollLeft += inner.left + inner.width / 2 - outer.left - sheet.clientWidth / 2;
  }

  function nameOf(field) {
    const label = field.labels[0].textContent.trim().replace(/:$/, "");
    return field.name.startsWith("line-") ? label.replace(/(.*), (\d+)$/, "Line $2: $1") : label;
  }

  function offerValues() {
    const chooser = viewer().querySelector("[data-chooser]");
    if (!chooser || !facts) return;
    const found = [...viewer().querySelectorAll("[data-value]")];
    const written = found.filter((each) => facts.querySelector(FIELDS[each.dataset.kind]));
    if (!written.length) return;
    const [values, targets] = chooser.querySelectorAll("select");
    const distinct = new Map(written.map(({ dataset }) => [dataset.value, dataset]));
    for (const { label, value } of distinct.values()) values.add(new Option(label, value));

    let offered;
    function offerFacts() {
      const { kind } = distinct.get(values.value);
      if (kind === offered) return;
      offered = kind;
      const fields = [...facts.querySelectorAll(FIELDS[kind])];
      const likeliest = fields.find((field) => field.name === `line-${viewer().dataset.line}-price`);
      targets.replaceChildren(...fields.map((field) => new Option(nameOf(field), field.id, false, field === likeliest)));
    }

    values.value = (written.find((each) => "shown" in each.dataset) ?? written[0]).dataset.value;
    offerFacts();
    values.addEventListener("change", offerFacts);
    for (const each of written) {
      each.addEventListener("click", () => {
        if (!getSelection().isCollapsed) return;
        values.value = each.dataset.value;
        offerFacts();
        targets.focus();
      });
    }
    chooser.querySelector("[data-fill]").addEventListener("click", () => {
      const field = document.getElementById(targets.value);
      field.value = values.value;
      field.closest("details")?.setAttribute("open", "");
      const { label } = distinct.get(values.value);
      filled.querySelector("[role=status]").textContent = `“${nameOf(field)}” now holds ${label}. It is not saved yet.`;
      filled.querySelector("button").hidden = false;
    });
    chooser.hidden = false;
    viewer().classList.add("choosing");
  }

  // The viewer alone is replaced, so that facts that are not yet saved stay in their form.
  async function go(address) {
    const [turn, focused] = [++latest, document.activeElement.id];
    viewer().setAttribute("aria-busy", "true");
    const page = await fetch(address).then((answer) => answer.text(), () => "");
    if (turn !== latest) return;
    const next = new DOMParser().parseFromString(page, "text/html").querySelector("[data-viewer]");
    if (!next) return location.assign(address);
    viewer().replaceWith(next);
    history.replaceState(null, "", address.split("#")[0]);
    (document.getElementById(focused) ?? next).focus({ preventScroll: true });
    start();
    document.getElementById("spot")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("[data-viewer] a[href^='?']");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(link.href);
  });

  document.addEventListener("submit", (event) => {
    if (!event.target.closest("[data-viewer]")) return;
    event.preventDefault();
    go(`?${new URLSearchParams(new FormData(event.target))}`);
  });

  function start() {
    offerValues();
    centre();
  }

  start();
})();

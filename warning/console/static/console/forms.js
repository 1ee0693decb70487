// The second click of a double click would land on whatever the first one brought under the pointer.
addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("form[method=post] button")) event.preventDefault();
}, true);

// From a radio button, checkbox or list, Chromium passes over the disabled button that stops Enter.
addEventListener("keydown", (event) => {
  const guarded = event.target.matches?.("input, select") && event.target.form?.querySelector("button[disabled][hidden]");
  if (event.key === "Enter" && guarded) event.preventDefault();
});

// A refusal reloads the page, and must not cost what was typed. Live or drill is chosen afresh.
const NEVER_KEPT = ["csrfmiddlewaretoken", "once", "desk", "mode", "code_word"];
const place = `${document.body.getAttribute("hx-headers")} ${location.pathname}`;

addEventListener("submit", ({ target }) => {
  if (!target.id) return;
  const fields = [...new FormData(target)].filter(([name]) => !NEVER_KEPT.includes(name));
  sessionStorage.kept = JSON.stringify({ place, id: target.id, fields });
}, true);

function restore({ id, fields }) {
  for (const control of document.getElementById(id)?.querySelectorAll("[name]:not(button)") ?? []) {
    if (NEVER_KEPT.includes(control.name)) continue;
    const values = fields.filter(([name]) => name === control.name).map(([, value]) => value);
    const before = [control.value, control.checked].join();
    if (["checkbox", "radio"].includes(control.type)) control.checked = values.includes(control.value);
    else if (values.length) control.value = values[0];
    if (before !== [control.value, control.checked].join()) control.closest("details")?.setAttribute("open", "");
  }
}

if (sessionStorage.kept && !location.pathname.startsWith("/console/drafts/")) {
  const kept = JSON.parse(sessionStorage.kept);
  const wentBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
  const wanted = wentBack || location.search.startsWith("?again") || document.querySelector("main > .notice.error");
  delete sessionStorage.kept;
  if (wanted && kept.place === place) restore(kept);
}

// A link to a form that is folded away opens it.
document.getElementById(location.hash.slice(1))?.closest("details")?.setAttribute("open", "");

const lost = document.querySelector("#lost");
const skew = Number(document.body.dataset.now) - Date.now() / 1000;
const announced = new Set();
const audio = new AudioContext();
let heardAt = new Date();

// One plain note: nothing here may resemble an EAS tone.
function chime() {
  if (audio.state !== "running") return;
  const note = new OscillatorNode(audio, { frequency: 660 });
  note.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
  note.start();
  note.stop(audio.currentTime + 0.4);
}

function tick() {
  for (const time of document.querySelectorAll("[data-until]")) {
    const left = Math.max(0, Math.round(time.dataset.until - Date.now() / 1000 - skew));
    time.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
  }
  const waiting = [...document.querySelectorAll("[data-waiting]")].map((one) => one.dataset.waiting);
  if (waiting.some((key) => !announced.has(key))) chime();
  waiting.forEach((key) => announced.add(key));
  document.querySelector("#mute")?.toggleAttribute("hidden", audio.state === "running");
}

const keyOf = (control) => {
  const place = control.closest("[data-waiting]")?.dataset.waiting ?? control.form?.action;
  return `${place} ${control.name ?? ""} ${control.href ?? control.getAttribute("formaction")} ${control.type === "submit" ? control.value : ""}`;
};

// Swapped by hand, so that what is typed, open and focused survives. No swap happens under a press.
let pressing = false;
addEventListener("pointerdown", () => { pressing = true; audio.resume(); });
for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => setTimeout(() => (pressing = false), 200));
addEventListener("keydown", () => audio.resume());

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const region = detail.target;
  if (!region.matches("div.live")) return;
  detail.shouldSwap = false;
  if (detail.isError || pressing || region.last === detail.serverResponse) return;
  const controls = () => [...region.querySelectorAll("a, button, input:not([type=hidden])")];
  const typed = new Map(controls().filter((c) => c.type === "text").map((c) => [keyOf(c), c.value]));
  const open = [...region.querySelectorAll("details")].map((one) => one.open);
  const focused = region.contains(document.activeElement) && keyOf(document.activeElement);
  region.innerHTML = region.last = detail.serverResponse;
  for (const control of controls()) {
    if (typed.has(keyOf(control))) control.value = typed.get(keyOf(control));
    if (keyOf(control) === focused) control.focus({ preventScroll: true });
  }
  region.querySelectorAll("details").forEach((one, n) => (one.open = Boolean(open[n])));
  tick();
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (!detail.target?.matches("div.live") && !detail.xhr.status) return;
  const fine = detail.xhr.status === 200;
  if (fine) heardAt = new Date();
  else if (lost.hidden) chime();
  const cause = detail.xhr.status === 401 ? "You have been signed out. Reload to sign in." : "The server is not answering.";
  lost.textContent = fine ? "" : `${cause} What you see is from ${heardAt.toLocaleTimeString()}.`;
  lost.hidden = fine;
});

document.querySelector("[name=template]")?.addEventListener("input", ({ target }) => {
  for (const part of document.querySelectorAll("[data-template]")) part.hidden = part.dataset.template !== target.value;
});
document.querySelector(`nav a[href="${location.pathname}"]`)?.setAttribute("aria-current", "page");
setInterval(tick, 500);
setInterval(() => document.querySelector(".urgent[data-waiting]") && chime(), 10_000);
tick();

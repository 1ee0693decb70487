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
  document.querySelector("#mute").hidden = audio.state === "running";
}

const keyOf = (control) => {
  const card = control.closest("[data-waiting], article[id]");
  const place = card ? card.id || card.dataset.waiting : control.form?.action;
  return `${place} ${control.name ?? ""} ${control.href ?? control.getAttribute("formaction")} ${control.type === "submit" ? control.value : ""}`;
};

// No swap happens under a press. A menu can swallow the release, so the hold also lapses.
let heldUntil = 0;
addEventListener("pointerdown", () => { heldUntil = performance.now() + 1500; audio.resume(); });
for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => (heldUntil = performance.now() + 200));
addEventListener("keydown", () => audio.resume());

// Swapped by hand, so that what is typed, open and focused survives.
function swap(region, html) {
  const controls = () => [...region.querySelectorAll("a, button, input:not([type=hidden]), textarea, select")];
  const height = (control) => control.getBoundingClientRect().top;
  const before = new Map(controls().map((control) => [keyOf(control), { control, top: height(control) }]));
  const open = [...region.querySelectorAll("details")].map((one) => one.open);
  const focused = document.activeElement;
  region.innerHTML = region.last = html;
  region.querySelectorAll("details").forEach((one, n) => (one.open = Boolean(open[n])));
  for (const control of controls()) {
    const { control: old, top } = before.get(keyOf(control)) ?? {};
    if (old && control.type === "select-one") control.value = old.value;
    if (old && ["text", "textarea"].includes(control.type)) {
      control.value = old.value;
      control.setSelectionRange(old.selectionStart, old.selectionEnd);
    }
    if (old === focused) control.focus({ preventScroll: true });
    // A click aimed at one button must not land on another that has just taken its place.
    if (control.type === "submit" && !(Math.abs(top - height(control)) < 8)) {
      control.classList.add("moved");
      setTimeout(() => control.classList.remove("moved"), 700);
    }
  }
}

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const region = detail.target;
  if (!region.matches("div.live, #alarms")) return;
  detail.shouldSwap = false;
  if (detail.isError || performance.now() < heldUntil || region.last === detail.serverResponse) return;
  swap(region, detail.serverResponse);
  tick();
});

const CAUSES = { 401: "You have been signed out. Reload to sign in.", 409: "Another tab switched agency. Reload this one." };
function heard({ type, target, detail: { xhr } }) {
  // A page with a poll of its own goes by that.
  if (target.id === "alarms" && document.querySelector("div.live")) return;
  // No status and no error: a newer request replaced this one.
  if (type === "htmx:afterRequest" && !xhr.status) return;
  const fine = xhr.status === 200;
  if (fine) heardAt = new Date();
  else if (lost.hidden) chime();
  const words = fine ? "" : `${CAUSES[xhr.status] ?? "The server is not answering."} What you see is from ${heardAt.toLocaleTimeString()}.`;
  // A screen reader would read it out at each write.
  if (lost.textContent !== words) lost.textContent = words;
  lost.hidden = fine;
}
for (const name of ["afterRequest", "sendError", "timeout"]) document.addEventListener(`htmx:${name}`, heard);

let beats = 0;
new Worker(document.body.dataset.beat).onmessage = () => {
  document.body.dispatchEvent(new Event("beat"));
  tick();
  if (++beats % 10 === 0 && document.querySelector(".urgent[data-waiting], #lost:not([hidden])")) chime();
};
document.querySelector(`nav a[href="${location.pathname}"]`)?.setAttribute("aria-current", "page");
tick();

// The server works out every area, so that the map shows just what would be sent.
const form = document.querySelector("#compose"), field = form.elements;
const list = document.querySelector("#matches"), exactness = document.querySelector("#exactness");
const changed = () => form.dispatchEvent(new Event("input"));
const mapReady = form.querySelector(".map").ready;
const drawn = L.featureGroup(), marks = L.layerGroup();
let matches = [], active = -1, searching, tool = "", corners = [], shown = "";

function showChosenParts() {
  for (const part of form.querySelectorAll("[data-template]")) part.hidden = part.dataset.template !== (field.template?.value ?? "");
  for (const part of form.querySelectorAll("[data-shape]")) part.hidden = !part.dataset.shape.includes(field.shape.value);
  marks.clearLayers();
  corners.forEach(({ lat, lng }) => dot(lat, lng, "#b3261e", 3).addTo(marks));
  const [y, x] = [field.latitude, field.longitude].map(({ value }) => parseFloat(value));
  if (Number.isFinite(y + x)) dot(y, x, "#15202b", 5).addTo(marks);
}

function check(name, values) {
  for (const box of form.querySelectorAll(`[name=${name}]`)) {
    box.checked = values.includes(box.value);
    if (box.checked) box.closest("details")?.setAttribute("open", "");
  }
}

field.template?.addEventListener("input", () => {
  for (const [name, values] of Object.entries(field.template.selectedOptions[0].dataset)) if (values) check(name, values.split(" "));
});

// The usual action is only offered: one that the dispatcher chose stays.
let actionChosen = Boolean(field.action.value);
field.action.addEventListener("input", () => (actionChosen = true));
field.hazard.addEventListener("input", () => {
  if (!actionChosen) field.action.value = field.hazard.selectedOptions[0].dataset.usual ?? "";
});

function showMatches(found, at = found.length ? 0 : -1) {
  [matches, active] = [found, at];
  list.replaceChildren(...found.map((match, n) => {
    const row = Object.assign(text(match.label, "li"), { id: `match-${n}`, role: "option", ariaSelected: n === at });
    row.append(Object.assign(text(match.exactness), { className: "quiet" }));
    row.onpointerdown = (event) => event.preventDefault();
    row.onclick = () => choose(match);
    return row;
  }));
  list.hidden = !found.length;
  field.where.ariaExpanded = found.length > 0;
  at < 0 ? field.where.removeAttribute("aria-activedescendant") : field.where.setAttribute("aria-activedescendant", `match-${at}`);
}

async function search() {
  const typed = field.where.value;
  try {
    const { results } = await (await fetch(`/console/locate/?q=${encodeURIComponent(typed)}`)).json();
    if (typed !== field.where.value) return;
    showMatches(results);
    exactness.textContent = results.length || !typed.trim() ? "" : "Nothing matches. Try less of it, or draw the area.";
  } catch {
    exactness.textContent = "The search is not answering. Draw the area instead.";
  }
}

function setSpot({ latitude = "", longitude = "", name = "", street = "" }) {
  [field.latitude.value, field.longitude.value, field.spot.value, field.street.value] = [latitude, longitude, name, street];
}

function addCorner(corner) {
  corners.push(corner);
  if (corners.length > 2) field.area.value = JSON.stringify(L.polygon(corners).toGeoJSON().geometry);
}

function choose(match) {
  showMatches([]);
  field.where.value = "";
  exactness.textContent = `${match.label}. ${match.exactness}.`;
  if (tool === "polygon") {
    addCorner(L.latLng(match.latitude, match.longitude));
    exactness.textContent = `Corner ${corners.length}: ${match.label}.`;
  } else if (match.match === "place") {
    check("places", [...new FormData(form).getAll("places"), match.slug]);
  } else {
    setSpot(match);
    field.where.value = match.label;
    if (match.match === "street") field.shape.value = "street";
    else if (!match.street && field.shape.value === "street") field.shape.value = "circle";
    showChosenParts();
    (field.shape.value === "street" ? field.start : field.distance).focus();
  }
  mapReady.then((map) => map.setView([match.latitude, match.longitude], tool ? map.getZoom() : 15, { animate: false }));
  changed();
}

field.where.addEventListener("input", () => {
  // What was found before must not be sent under the new words.
  if (field.spot.value || field.latitude.value) setSpot({});
  searching = search();
});
field.where.addEventListener("blur", () => showMatches([]));
field.where.addEventListener("keydown", async (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.key === "Escape") showMatches([]);
  if (!step && event.key !== "Enter") return;
  event.preventDefault();
  // Enter can outrun the answer, and must not take a match for half of what was typed.
  await searching;
  if (!matches.length) searching = search();
  else if (step) showMatches(matches, (active + step + matches.length) % matches.length);
  else choose(matches[active]);
});
for (const one of [field.latitude, field.longitude]) {
  one.addEventListener("input", () => (field.where.value = field.spot.value = field.street.value = exactness.textContent = ""));
}

const HINTS = { polygon: "Click each corner in turn, or search for it.", circle: "Click the center, then the edge.", "": "" };
for (const button of form.querySelectorAll("[data-draw]")) {
  button.onclick = () => {
    [tool, corners] = [button.dataset.draw, []];
    setSpot({});
    field.area.value = field.where.value = exactness.textContent = "";
    document.querySelector("#hint").textContent = HINTS[tool];
    changed();
  };
}

function clicked({ latlng }) {
  if (tool === "polygon") addCorner(latlng);
  if (tool === "circle") {
    corners = [corners[0] ?? latlng];
    setSpot({ latitude: corners[0].lat.toFixed(5), longitude: corners[0].lng.toFixed(5) });
    const miles = latlng.distanceTo(corners[0]) / 1609.344;
    field.shape.value = "circle";
    if (miles) [field.distance.value, field.unit.value] = miles < 0.25 ? [Math.ceil(miles * 528) * 10, "feet"] : [miles.toFixed(2), "miles"];
  }
  if (tool) changed();
}

document.querySelector("#preview").addEventListener("htmx:afterSwap", async () => {
  const area = document.querySelector("#drawn")?.textContent ?? "null", map = await mapReady;
  if (shown === (shown = area)) return;
  drawn.clearLayers();
  if (!JSON.parse(area)) return;
  L.geoJSON(JSON.parse(area), { style: { color: "#b3261e" }, interactive: false }).addTo(drawn);
  // The map must hold still under a hand that is drawing.
  if (!tool) map.fitBounds(drawn.getBounds().pad(0.2), { animate: false });
});

form.addEventListener("input", showChosenParts);
showChosenParts();
if (field.where.value && !field.latitude.value) searching = search();
mapReady.then((map) => map.addLayer(drawn).addLayer(marks).on("click", clicked).doubleClickZoom.disable());

// Leaflet takes a string as HTML, so names are given to it as elements.
const text = (words, tag = "span") => Object.assign(document.createElement(tag), { textContent: words });
const dot = (y, x, color, radius) => L.circleMarker([y, x], { color, radius, weight: 1, fillOpacity: 0.8 });

async function drawGround(element) {
  const map = L.map(element, { preferCanvas: true, zoomSnap: 0.25, attributionControl: false });
  const ground = await (await fetch("/console/ground/")).json();
  if (ground.tiles) {
    L.tileLayer(ground.tiles, { referrerPolicy: "origin" }).addTo(map);
    L.control.attribution({ prefix: false }).addAttribution(text(ground.credit).innerHTML).addTo(map);
  }
  const all = L.featureGroup().addTo(map);
  for (const { name, kind, shape } of ground.places) {
    const style = { color: "#6b7684", weight: kind === "county" ? 2 : 1, fillColor: "#fff", fillOpacity: ground.tiles ? 0 : 0.7 };
    const layer = L.geoJSON(shape, { style }).bindTooltip(text(name), { sticky: true }).addTo(all);
    if (kind === "county") layer.bringToBack();
  }
  for (const [y, x, name, alarm] of ground.sirens) dot(y, x, alarm ? "#b3261e" : "#4a5563", 3).bindTooltip(text(`${name} ${alarm}`)).addTo(all);
  for (const [y, x, name] of ground.facilities) dot(y, x, "#5b2d90", 4).bindTooltip(text(name)).addTo(all);
  all.getLayers().length ? map.fitBounds(all.getBounds()) : map.setView([39, -98], 4);
  return { map, places: ground.places };
}

// A tool may be chosen before the map has loaded.
let chosenEarly;
addEventListener("click", ({ target }) => (chosenEarly = target.closest("[data-draw]") ?? chosenEarly));

function allowDrawing(map, places, form) {
  const drawn = L.layerGroup().addTo(map), style = { color: "#b3261e", interactive: false }, field = form.elements;
  const hints = { polygon: "Click each corner in turn.", circle: "Click the center, then the edge.", "": "" };
  let tool = "", corners = [];
  form.addEventListener("input", () => {
    drawn.clearLayers();
    corners.forEach((corner) => dot(corner.lat, corner.lng, style.color, 3).addTo(drawn));
    const checked = new FormData(form).getAll("places");
    for (const { slug, shape } of places) if (checked.includes(slug)) L.geoJSON(shape, { style }).addTo(drawn);
    if (field.area.value) L.geoJSON(JSON.parse(field.area.value), { style }).addTo(drawn);
    const [y, x, radius] = [field.latitude, field.longitude, field.meters].map((one) => parseFloat(one.value));
    if ([y, x, radius].every(Number.isFinite)) L.circle([y, x], { ...style, radius }).addTo(drawn);
  });
  const changed = () => form.dispatchEvent(new Event("input"));
  for (const button of form.querySelectorAll("[data-draw]")) {
    button.onclick = () => {
      [tool, corners] = [button.dataset.draw, []];
      field.area.value = field.latitude.value = field.longitude.value = "";
      document.querySelector("#hint").textContent = hints[tool];
      changed();
    };
  }
  map.doubleClickZoom.disable();
  map.on("click", ({ latlng }) => {
    if (!tool) return;
    corners.push(latlng);
    if (tool === "circle") {
      corners = [corners[0]];
      [field.latitude.value, field.longitude.value] = [corners[0].lat.toFixed(5), corners[0].lng.toFixed(5)];
      field.meters.value = Math.round(latlng.distanceTo(corners[0])) || field.meters.value;
    } else if (corners.length > 2) {
      field.area.value = JSON.stringify(L.polygon(corners).toGeoJSON().geometry);
    }
    changed();
  });
  chosenEarly?.onclick();
  changed();
}

function showProgress({ channels, series }) {
  document.querySelector("#channels").replaceChildren(
    ...channels.map(({ channel, total, sent, reached }) => {
      const label = text(`${channel}: ${sent} of ${total} sent, ${reached} got through`, "label");
      label.append(Object.assign(document.createElement("progress"), { max: total, value: sent }));
      return label;
    }),
  );
  if (!series.length) return;
  const start = series[0][0], length = series.at(-1)[0] - start + 1, total = series.reduce((sum, [, n]) => sum + n, 0);
  let sum = 0;
  const points = series.map(([at, n]) => `${((at - start + 1) / length) * 100},${29 - ((sum += n) / total) * 28}`);
  document.querySelector("#chart polyline").setAttribute("points", ["0,29", ...points].join(" "));
  document.querySelector("#axis").textContent = `${total} sends over ${length < 120 ? `${length} s` : `${Math.round(length / 60)} minutes`}.`;
}

// Redrawn only when they change, so that one whose words are open stays open.
function showPleas(layer, pleas) {
  if (layer.drawn === (layer.drawn = JSON.stringify(pleas))) return;
  layer.clearLayers();
  for (const [y, x, address, name, words, assigned] of pleas) {
    const icon = L.divIcon({ className: assigned ? "plea assigned" : "plea", html: "!", iconSize: [20, 20] });
    const title = `${address || name} needs help`, about = `${address} (${name}): “${words}”${assigned && ` Assigned to ${assigned}.`}`;
    L.marker([y, x], { icon, title }).bindTooltip(text(address || name), { permanent: pleas.length <= 12, offset: [10, 0], direction: "right" }).bindPopup(text(about)).addTo(layer);
  }
}

async function watch(map, url, cells = L.featureGroup().addTo(map), pleas = L.layerGroup().addTo(map)) {
  try {
    const progress = await (await fetch(url)).json(), first = !cells.getLayers().length;
    cells.clearLayers();
    for (const [y, x, people, reached] of progress.cells) {
      // In a crowd somebody is always missed, so a cell goes by its share. Size repeats the color.
      const [color, radius] = reached >= 0.9 * people ? ["#1a5fb4", 3] : reached >= people / 2 ? ["#e07b00", 4] : ["#b3261e", 5];
      dot(y, x, color, radius).bindTooltip(text(`${reached} of ${people} reached`)).addTo(cells);
    }
    if (first && progress.cells.length) map.fitBounds(cells.getBounds().pad(0.1), { maxZoom: 15 });
    showPleas(pleas, progress.pleas);
    showProgress(progress);
  } catch {
    // The page's own poll says when the server is lost.
  }
  setTimeout(watch, 4000, map, url, cells, pleas);
}

for (const element of document.querySelectorAll(".map")) {
  drawGround(element).then(({ map, places }) => {
    const area = JSON.parse(document.querySelector("#area")?.textContent ?? "null");
    if (area) map.fitBounds(L.geoJSON(area, { style: { color: "#b3261e" } }).addTo(map).getBounds().pad(0.3));
    if (element.closest("#compose")) allowDrawing(map, places, element.closest("#compose"));
    if (element.dataset.progress) watch(map, element.dataset.progress);
    element.dataset.ready = "";
  });
}

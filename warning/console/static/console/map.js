// Leaflet takes a string as HTML, so names are given to it as elements.
const text = (words, tag = "span") => Object.assign(document.createElement(tag), { textContent: words });
const dot = (y, x, color, radius) => L.circleMarker([y, x], { color, radius, weight: 1, fillOpacity: 0.8 });

const ZONE_COLORS = { advisory: "#2e7d32", warning: "#e0a800", order: "#b3261e", shelter: "#5b2d90" };

async function drawGround(element) {
  const map = L.map(element, { preferCanvas: true, zoomSnap: 0.25, maxZoom: 19, attributionControl: false });
  const ground = await (await fetch("/console/ground/")).json();
  if (ground.tiles) {
    L.tileLayer(ground.tiles, { referrerPolicy: "origin" }).addTo(map);
    L.control.attribution({ prefix: false }).addAttribution(text(ground.credit).innerHTML).addTo(map);
  }
  if (ground.roads && !ground.tiles) {
    L.tileLayer(ground.roads, { tileSize: 512, zoomOffset: -1, minZoom: 1, maxZoom: 19 }).addTo(map);
    element.classList.add("roads");
    map.options.zoomSnap = 1; // Between two zooms, the names would shrink.
  }
  const all = L.featureGroup().addTo(map);
  for (const { name, kind, status, shape } of ground.places) {
    const style = { color: "#6b7684", weight: kind === "county" ? 2 : 1, fillColor: "#fff", fillOpacity: ground.tiles || ground.roads ? 0 : 0.7 };
    if (status in ZONE_COLORS) Object.assign(style, { fillColor: ZONE_COLORS[status], fillOpacity: 0.3 });
    const layer = L.geoJSON(shape, { style }).bindTooltip(text(name), { sticky: true }).addTo(all);
    if (kind === "county") layer.bringToBack();
  }
  for (const [y, x, name, alarm] of ground.sirens) dot(y, x, alarm ? "#b3261e" : "#4a5563", 3).bindTooltip(text(`${name} ${alarm}`)).addTo(all);
  for (const [y, x, name] of ground.facilities) dot(y, x, "#5b2d90", 4).bindTooltip(text(name)).addTo(all);
  const zones = ground.places.filter(({ kind }) => kind === "zone" && "zones" in element.dataset);
  const bounds = (zones.length ? L.geoJSON(zones.map(({ shape }) => shape)) : all).getBounds();
  const [west, south, east, north] = ground.road_bounds;
  if (ground.roads && !bounds.isValid()) bounds.extend([[south, west], [north, east]]);
  bounds.isValid() ? map.fitBounds(bounds, { animate: false }) : map.setView([39, -98], 4);
  return map;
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
  element.ready = drawGround(element).then((map) => {
    const area = JSON.parse(document.querySelector("#area")?.textContent ?? "null");
    if (area) map.fitBounds(L.geoJSON(area, { style: { color: "#b3261e" } }).addTo(map).getBounds().pad(0.3));
    if (element.dataset.progress) watch(map, element.dataset.progress);
    element.dataset.ready = "";
    return map;
  });
}

const ground = JSON.parse(document.querySelector("#ground").textContent);
const boxes = [...document.querySelectorAll("[name^=pin]")];
let box = boxes[0];

function showMap() {
  document.querySelector("#pinning").hidden = false;
  const map = L.map("map", { preferCanvas: true, attributionControl: false, maxZoom: 19 });
  const outlines = L.geoJSON(ground.shapes, { style: { color: "#6b7684", weight: 1, fillOpacity: 0.05 }, interactive: false }).addTo(map);
  const pins = L.featureGroup().addTo(map);

  function draw() {
    pins.clearLayers();
    boxes.forEach((one, n) => {
      const position = one.value ? one.value.split(",").map(parseFloat) : ground.found[n] ?? [];
      if (position.length === 2 && position.every(Number.isFinite)) L.circleMarker(position, { color: "#b3261e" }).addTo(pins);
    });
  }

  function pin({ lat, lng }) {
    box.value = `${lat.toFixed(5)}, ${lng.toFixed(5)}`;
    draw();
  }

  if (ground.tiles) {
    const credit = Object.assign(document.createElement("span"), { textContent: ground.credit });
    L.tileLayer(ground.tiles, { referrerPolicy: "origin" }).addTo(map);
    L.control.attribution({ prefix: false }).addAttribution(credit.innerHTML).addTo(map);
  } else if (ground.roads) {
    L.tileLayer(ground.roads, { tileSize: 512, zoomOffset: -1, minZoom: 1, maxZoom: 19 }).addTo(map);
  }
  draw();
  const [west, south, east, north] = ground.road_bounds;
  if (pins.getLayers().length) map.fitBounds(pins.getBounds().pad(0.2), { maxZoom: 16 });
  else if (ground.shapes.length) map.fitBounds(outlines.getBounds());
  else if (ground.roads) map.fitBounds([[south, west], [north, east]]);
  else map.setView([39, -98], 3);
  for (const one of boxes) one.closest("details").addEventListener("focusin", () => (box = one));
  map.on("click", ({ latlng }) => pin(latlng));
  map.on("keypress", ({ originalEvent }) => originalEvent.key === "Enter" && originalEvent.target.id === "map" && pin(map.getCenter()));
}

// With nothing to draw, a pin could only be a wild guess.
if (ground.tiles || ground.roads || ground.shapes.length) showMap();

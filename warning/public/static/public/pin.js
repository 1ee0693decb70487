const ground = JSON.parse(document.querySelector("#ground").textContent);
const map = L.map("map", { preferCanvas: true, attributionControl: false });
const outlines = L.geoJSON(ground.shapes, { style: { color: "#6b7684", weight: 1, fillOpacity: 0.05 }, interactive: false }).addTo(map);
const pins = L.layerGroup().addTo(map);
const boxes = [...document.querySelectorAll("[name^=pin]")];
let box = boxes[0];

function draw() {
  pins.clearLayers();
  for (const position of boxes.map((one) => one.value.split(",").map(parseFloat))) {
    if (position.length === 2 && position.every(Number.isFinite)) L.circleMarker(position, { color: "#b3261e" }).addTo(pins);
  }
}

if (ground.tiles) {
  const credit = Object.assign(document.createElement("span"), { textContent: ground.credit });
  L.tileLayer(ground.tiles, { referrerPolicy: "origin" }).addTo(map);
  L.control.attribution({ prefix: false }).addAttribution(credit.innerHTML).addTo(map);
}
ground.shapes.length ? map.fitBounds(outlines.getBounds()) : map.setView([39, -98], 3);
for (const one of boxes) {
  one.closest("details").addEventListener("focusin", () => (box = one));
  one.addEventListener("input", draw);
}
map.on("click", ({ latlng }) => {
  box.value = `${latlng.lat.toFixed(5)}, ${latlng.lng.toFixed(5)}`;
  draw();
});
draw();

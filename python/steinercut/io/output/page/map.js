"use strict";
// Every text of the user's reaches the page through `element`, so it is never read as markup.

const ARROW_SPACING = 80;
const ARROW_SIZE = 6;
// Routes are drawn this many pixels to their right, so the way there and the way back both show.
const LANE = 2.5;
const SYMBOLS = { start: "S", end: "E", depot: "S", skipped: "×", unserved: "–", alternative: "or", assigned: "·", break: "‖" };

const data = JSON.parse(document.getElementById("data").textContent);
const map = L.map("map", {
  crs: data.onEarth ? L.CRS.EPSG3857 : L.CRS.Simple,
  preferCanvas: true,
  zoomSnap: 0.25,
  minZoom: data.onEarth ? 0 : -4,
  maxZoom: data.onEarth ? 21 : 10,
});
map.createPane("streets").style.zIndex = 300;
const routeLayer = L.layerGroup().addTo(map);
const highlight = L.polyline([], { color: "#ffb000", weight: 13, opacity: 0.55, interactive: false });
const pinLayer = L.layerGroup().addTo(map);
const pins = new Map();
// The number of the only route that is shown, or 0 for all.
let shownRoute = 0;
const isShown = (route) => !shownRoute || route === shownRoute;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children.filter((child) => child));
  return made;
}

function pointsOf(flat) {
  const points = [];
  for (let at = 0; at < flat.length; at += 2) points.push([flat[at], flat[at + 1]]);
  return points;
}

function badge(stop, text) {
  const symbol = stop.role === "customer" ? String(stop.order) : SYMBOLS[stop.role];
  const made = element("span", `badge ${stop.role}`, text ?? symbol);
  if (stop.route) {
    made.style.background = stop.role === "customer" ? data.routes[stop.route - 1].colour : "#222";
  }
  return made;
}

function keptRight(points) {
  const distinct = points.filter((point, at) => at === 0 || !point.equals(points[at - 1]));
  return distinct.slice(1).flatMap((to, at) => {
    const along = to.subtract(distinct[at]).divideBy(to.distanceTo(distinct[at]));
    const aside = L.point(-along.y, along.x).multiplyBy(LANE);
    return [distinct[at].add(aside), to.add(aside)];
  });
}

function arrowsAlong(points, view) {
  const arrows = [];
  let ahead = ARROW_SPACING / 2;
  points.slice(1).forEach((to, at) => {
    const from = points[at];
    const length = from.distanceTo(to);
    const along = to.subtract(from).divideBy(length || 1);
    const inView = view.intersects(L.bounds(from, to));
    for (; inView && ahead < length; ahead += ARROW_SPACING) {
      const centre = from.add(along.multiplyBy(ahead));
      const forwards = along.multiplyBy(ARROW_SIZE);
      const aside = L.point(-forwards.y, forwards.x).multiplyBy(0.9);
      const base = centre.subtract(forwards);
      if (view.contains(centre)) arrows.push([centre.add(forwards), base.add(aside), base.subtract(aside)]);
    }
    ahead = inView ? ahead - length : ARROW_SPACING - ((length - ahead + ARROW_SPACING) % ARROW_SPACING);
  });
  return arrows;
}

// The stretches that cover streets, and over them those that drive through; or else the whole route.
function partsByStyle(route) {
  if (!route.stretches.length) return [[route]];
  const styles = [false, true].map((dashed) => route.stretches.filter((stretch) => stretch.dashed === dashed));
  return styles.filter((parts) => parts.length);
}

// Lanes and arrows have their sizes in pixels, so they are drawn anew for each view.
function drawRoutes() {
  const pixels = map.getPixelBounds();
  const view = L.bounds(pixels.min.subtract(map.getSize()), pixels.max.add(map.getSize()));
  const onMap = (points) => points.map((point) => map.unproject(point));
  let arrowCount = 0;
  routeLayer.clearLayers();
  let dashedCount = 0;
  for (const parts of data.routes.filter((_, at) => isShown(at + 1)).flatMap(partsByStyle)) {
    const { colour, dashed } = parts[0];
    const lanes = parts.map(({ line }) => keptRight(L.LineUtil.simplify(pointsOf(line).map((p) => map.project(p)), 0.5)));
    const arrows = lanes.flatMap((lane) => arrowsAlong(lane, view)).map((corners) => [onMap(corners)]);
    const style = { color: colour, interactive: false };
    L.polyline(lanes.map(onMap), { ...style, weight: dashed ? 2.5 : 3, dashArray: dashed ? "4 6" : null }).addTo(routeLayer);
    const filled = { ...style, color: "#fff", fillColor: colour, fillOpacity: 1, fillRule: "nonzero" };
    if (arrows.length) L.polygon(arrows, { ...filled, weight: 1, smoothFactor: 0 }).addTo(routeLayer);
    arrowCount += arrows.length;
    dashedCount += dashed ? lanes.length : 0;
  }
  Object.assign(map.getContainer().dataset, { arrows: arrowCount, dashed: dashedCount });
}

// A name is hidden while it would cover a number or an earlier name.
function thinNames() {
  const taken = [...document.querySelectorAll(".pin > .badge")].map((b) => b.getBoundingClientRect());
  const names = [...document.querySelectorAll(".pin > .name")];
  const covered = names.map((name) => {
    const box = name.getBoundingClientRect();
    const meets = (other) =>
      box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom;
    return taken.some(meets) || !taken.push(box);
  });
  names.forEach((name, at) => (name.style.visibility = covered[at] ? "hidden" : "visible"));
}

function popupOf(stops) {
  const tables = stops.map((stop) => {
    const facts = [["leg", stop.leg], ["total", stop.total], ...stop.details].filter(([, text]) => text);
    const rows = facts.map(([title, text]) => element("tr", "", element("th", "", title), element("td", "", text)));
    return element("div", "", badge(stop), " ", element("strong", "", stop.name), element("table", "", ...rows));
  });
  return element("div", "", ...tables);
}

function addPin(stops) {
  const symbols = [...new Set(stops.map((stop) => badge(stop).textContent))];
  const shown = stops.find((stop) => stop.role === "start") ?? stops[0];
  const text = symbols.filter((symbol) => symbol !== "E" || shown.role !== "start").join(", ");
  const names = [...new Set(stops.filter((stop) => stop.named).map((stop) => stop.name))];
  const name = names.length ? element("span", "name", names.join(", ")) : null;
  if (name) name.style.left = `${11 + 4 * text.length}px`;
  const icon = L.divIcon({ html: element("div", "pin", badge(shown, text), name), className: "", iconSize: [0, 0] });
  const marker = L.marker(stops[0].at, { icon, zIndexOffset: shown.role === "start" ? 1000 : 0 });
  marker.bindPopup(() => popupOf(stops), { maxHeight: 320, minWidth: 180 }).addTo(pinLayer);
  for (const stop of stops) pins.set(stop, marker);
}

function choose(stop, row) {
  document.querySelector("tr.chosen")?.classList.remove("chosen");
  row.classList.add("chosen");
  const line = pointsOf(stop.line ?? []);
  highlight.setLatLngs(line).addTo(map).bringToBack();
  if (!stop.at) return;
  map.fitBounds([stop.at, ...line], { padding: [90, 90], maxZoom: line.length ? map.getMaxZoom() - 3 : map.getZoom(), animate: false });
  pins.get(stop).openPopup();
}

function addRow(stop) {
  const note = [stop.role === "customer" ? null : stop.role, stop.time, stop.reason].filter((text) => text).join(", ");
  const cells = [[badge(stop)], [stop.name, note && element("small", "", note)], [stop.leg], [stop.total]];
  const row = element("tr", "", ...cells.map((children) => element("td", "", ...children)));
  row.tabIndex = 0;
  row.addEventListener("click", () => choose(stop, row));
  row.addEventListener("keydown", (event) => event.key === "Enter" && choose(stop, row));
  document.getElementById("stops").append(row);
}

function addToLegend({ text, colour, dashed }) {
  const swatch = element("span", dashed ? "swatch dashed" : "swatch");
  if (colour) swatch.style.borderColor = colour;
  document.getElementById("legend").append(element("li", "", colour && swatch, text));
}

function addBackground() {
  const quiet = { interactive: false, pane: "streets" };
  const dashed = { ...quiet, color: "#555", weight: 1.2, dashArray: "3 4" };
  const moved = data.stops.filter((stop) => stop.given && stop.at);
  L.polyline(data.streets.map(pointsOf), { ...quiet, color: "#c4c4c4", weight: 1.5 }).addTo(map);
  for (const { lines, colour } of data.marked) L.polyline(lines.map(pointsOf), { ...quiet, color: colour }).addTo(map);
  L.polyline([...data.spokes.map(pointsOf), ...moved.map((stop) => [stop.given, stop.at])], dashed).addTo(map);
  for (const stop of moved) L.circleMarker(stop.given, { ...quiet, radius: 2, color: "#555" }).addTo(map);
  if (data.onEarth) L.control.scale().addTo(map);
  if (!data.credit) return;
  const [words, href] = data.credit;
  map.attributionControl.addAttribution(Object.assign(element("a", "", words), { href }).outerHTML);
}

function showStops() {
  const stops = data.stops.filter((stop) => isShown(stop.route));
  const placed = stops.filter((stop) => stop.at);
  const byPlace = new Map(placed.map((stop) => [String(stop.at), []]));
  for (const stop of placed) byPlace.get(String(stop.at)).push(stop);
  pinLayer.clearLayers();
  byPlace.forEach(addPin);
  document.getElementById("stops").replaceChildren();
  stops.forEach(addRow);
  highlight.remove();
  drawRoutes();
  thinNames();
}

function addRouteChoice() {
  const choice = document.getElementById("shown");
  const titles = [`All ${data.routes.length} routes`, ...data.routes.map((route) => route.title)];
  choice.append(...titles.map((title) => element("option", "", title)));
  choice.hidden = data.routes.length < 2;
  choice.addEventListener("change", () => {
    shownRoute = choice.selectedIndex;
    showStops();
  });
}

function start() {
  document.getElementById("headline").append(data.headline);
  document.getElementById("headline").className = data.status;
  document.getElementById("travel").append(data.travel);
  document.getElementById("message").append(data.message ?? "");
  const placed = data.stops.filter((stop) => stop.at);
  const routed = data.routes.flatMap((route) => pointsOf(route.line));
  const asked = [...placed.map((stop) => stop.at), ...data.marked.flatMap(({ lines }) => lines.flatMap(pointsOf))];
  const seen = routed.length > 1 ? [...routed, ...data.spokes.flatMap(pointsOf)] : asked;
  map.fitBounds(seen.length ? seen : [[0, 0]], { padding: [45, 45], maxZoom: map.getMaxZoom() - 3 });
  addBackground();
  addRouteChoice();
  [...data.legend, ...data.marked].forEach(addToLegend);
  map.on("moveend", drawRoutes).on("zoomend", thinNames);
  showStops();
}

start();

// The trace as PageData.java wrote it, and the questions that the page asks of it.

const drives = JSON.parse(byId('data').textContent);

/** The drive on show, which the address picks, as in "report.html#drive-1". */
const run = drives[location.hash.match(/^#drive-(\d)$/)?.[1]] ?? drives[0];

/** In a long trace, `count` points from `firstNs` to `ns` are merged; the last gives the rest. */
const tracks = Object.fromEntries(Object.entries(run.tracks).map(([track, {points}]) => [
  track,
  points.map(([ns, line, value, text, latency, count = 1, firstNs = ns, firstValue = value,
    min = value, max = value]) =>
    ({track, ns, line, value, text, latency, count, firstNs, firstValue, min, max})),
]));

/** Microjoules so far; the slope between two points is the mean power. */
const energy = tracks.energy.flatMap(point =>
  point.count > 1 ? [{ns: point.firstNs, value: point.firstValue}, point] : [point]);

/** The kernel functions that sent a command, by the command's line. */
const callers = new Map(tracks.callers.map(point => [point.line, point.text]));

/** In the order of the trace, which tells cause from effect within one instant. */
const events = Object.values(tracks).flat().filter(point => point.text && point.track !== 'callers')
  .sort((a, b) => a.line - b.line);
const notableEvents = events.filter(event => event.track !== 'other');

const tracksShaped = shape => Object.keys(run.tracks).filter(name => run.tracks[name].shape === shape);
const stateName = value => value === run.states.length ? run.offName : `PS${value}`;
const eventText = event => event.text + (event.count > 1 ? `  (and ${event.count - 1} before it)` : '');

/** The index of the last point at or before this time; -1 if there is none. */
function indexAt(points, ns) {
  let low = 0;
  let high = points.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle].ns <= ns) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

const between = (points, from, to) => points.slice(indexAt(points, from - 1) + 1, indexAt(points, to) + 1);

/** The merged points that this moment lies among, if it does. */
function clusterAt(points, ns) {
  const next = points[indexAt(points, ns) + 1];
  return next?.firstNs <= ns ? next : undefined;
}

/** Like `between`, with merged points that only begin in the span. */
const overlapping = (points, from, to) => between(points, from, clusterAt(points, to)?.ns ?? to);

/** A change with no text of its own came with the power, whose event says why. */
function causeOf(change) {
  if (change.text) return change.text.split(' ').at(-1);
  const supply = between(tracks.host, change.ns, change.ns).findLast(event => event.line === change.line);
  return supply?.text.split(' ').slice(2).join(' ') ?? '';
}

/** The mean microwatts from energy point `index` to the next. */
function powerAfter(index) {
  const [start, end] = [energy[index], energy[index + 1]];
  return start && end ? (end.value - start.value) / (end.ns - start.ns) * SECOND : 0;
}

function energyAt(ns) {
  const index = Math.max(0, indexAt(energy, ns));
  return energy[index].value + powerAfter(index) * (ns - energy[index].ns) / SECOND;
}

const meanPower = (from, to) => to > from ? (energyAt(to) - energyAt(from)) / (to - from) * SECOND : 0;

/** Operational states are warm and the others cool, each kind shaded by its order. */
function stateColor(value) {
  if (value === run.states.length) return cssColor('off');
  const {operational} = run.states[value];
  const peers = run.states.filter(state => state.operational === operational);
  const rank = peers.indexOf(run.states[value]) / Math.max(1, peers.length - 1);
  return operational ? `hsl(${12 + 32 * rank} 85% 55%)` : `hsl(${188 + 36 * rank} 68% ${44 + 10 * rank}%)`;
}

const pageStyle = getComputedStyle(document.documentElement);
const cssColor = name => pageStyle.getPropertyValue(`--${name}`);

/** A band's label or an account has the colour of its name in the style sheet, as L1.2 has --l1-2. */
const namedColor = name => cssColor(name.toLowerCase().replace(/[^a-z0-9]/g, '-')) || cssColor('off');

// The rows of the timeline. Each has a title and a height, and draws itself from y = 0 down.
// `view` gives the times shown (from, to), the plot's edges (left, right), x(ns) and ns(x).

const LABEL_GAP = 8;
const withoutType = text => text.slice(text.indexOf(' ') + 1);
const TICK_LABELS = {
  host: text => text.replace(/^set-feature (.*?)( ok)?$/, '$1'),
  rule: text => text.split(' ')[1] ?? text,
  drive: text => text,
};

function drawText(pen, text, x, y, color, align = 'left') {
  pen.fillStyle = color;
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

function drawGridLine(pen, view, y, label) {
  pen.fillStyle = cssColor('line');
  pen.fillRect(view.left, Math.round(y), view.right - view.left, 1);
  drawText(pen, label, view.left - LABEL_GAP, y, cssColor('muted'), 'right');
}

/** Draws as much of the text as fits, if that is enough to read. */
function drawFitted(pen, text, x, y, room, color) {
  if (room < 20) return;
  const width = pen.measureText(text).width;
  const letters = Math.floor(text.length * room / width) - 2;
  if (width <= room) drawText(pen, text, x, y, color);
  else if (letters >= 7) drawText(pen, `${text.slice(0, letters)}…`, x, y, color);
}

/** Calls back with each point whose span is in view, and that span's edges in pixels. */
function forEachSpan(points, view, callback) {
  const x = ns => clamp(view.x(ns), view.left, view.right - 1);
  for (let i = Math.max(0, indexAt(points, view.from)); points[i]?.firstNs <= view.to; i++) {
    callback(points[i], x(points[i].ns), x(points[i + 1]?.firstNs ?? run.ns), points[i - 1], x);
  }
}

/** Fills bars, but a pixel column of a row only once, however many spans fall into it. */
function barPainter(pen) {
  const paintedTo = new Map();
  return (left, right, top, height, color) => {
    const start = Math.round(left);
    const end = Math.max(start + 1, Math.round(right));
    const key = `${top} ${height} ${color}`;
    if (paintedTo.get(key) >= end) return;
    paintedTo.set(key, end);
    pen.fillStyle = color;
    pen.fillRect(start, top, end - start, height);
  };
}

/** Events as ticks, labelled where there is room before the next. */
function tickLane(name) {
  const points = tracks[name];
  const label = TICK_LABELS[name] ?? withoutType;
  return {
    title: run.tracks[name].title,
    height: 24,
    empty: points.length === 0,
    draw(pen, view) {
      const paint = barPainter(pen);
      const color = namedColor(name);
      overlapping(points, view.from, view.to).forEach((point, i, shown) => {
        const x = Math.min(view.x(point.ns), view.right - 2);
        const next = shown[i + 1] ? view.x(shown[i + 1].firstNs) : view.right;
        paint(Math.max(view.left, Math.min(x, view.x(point.firstNs))), x + 2, 5, 14, color);
        drawFitted(pen, label(point.text), x + 6, 12, next - x - 10, color);
      });
    },
  };
}

/** One bar whose colour follows a track's value; `look` gives a point's label and colours. */
function bandLane(title, points, look) {
  return {
    title,
    height: 26,
    empty: points.length === 0,
    draw(pen, view) {
      const paint = barPainter(pen);
      forEachSpan(points, view, (point, left, right, _, x) => {
        if (point.count > 1) {
          // Merged changes show their two extremes, one above the other.
          [point.min, point.max].map(value => look({...point, value})).forEach((half, i) => {
            if (half) paint(x(point.firstNs), left, 5 + 8 * i, 8, half.fill);
          });
        }
        const shown = look(point);
        if (!shown) return;
        paint(left, right, 5, 16, shown.fill);
        drawFitted(pen, shown.label, left + 5, 13.5, right - left - 8, shown.ink);
      });
    },
  };
}

/** A row for each state. A bar is pale while its transition lasts, and names the cause. */
function stateLane() {
  const wasOff = tracks.state.some(point => point.max === run.states.length && point.firstNs < run.ns);
  const rows = run.states.length + (wasOff ? 1 : 0);
  const rowHeight = rows > 10 ? 14 : 22;
  const top = row => 6 + Math.min(row, rows - 1) * rowHeight;
  return {
    title: 'Power state',
    height: rows * rowHeight + 10,
    draw(pen, view) {
      const colors = Array.from({length: rows}, (_, row) => stateColor(row));
      const linkColor = cssColor('d0');
      const barHeight = rowHeight - 4;
      for (let row = 0; row < rows; row++) {
        drawGridLine(pen, view, top(row) + barHeight / 2, stateName(row));
      }
      const paint = barPainter(pen);
      forEachSpan(tracks.state, view, (point, left, _, before) => {
        if (!before || point.count > 1 || point.ns < view.from || point.value >= rows) return;
        const [upper, lower] = [top(before.value), top(point.value)].sort((a, b) => a - b);
        paint(left, left, upper + barHeight, Math.max(0, lower - upper - barHeight), linkColor);
      });
      forEachSpan(tracks.state, view, (point, left, right, _, x) => {
        if (point.count > 1) {
          // Of merged changes only the highest and the lowest state are known.
          for (const row of [point.min, point.max].filter(value => value < rows)) {
            paint(x(point.firstNs), left, top(row), barHeight, colors[row]);
          }
        }
        if (point.value >= rows) return;
        const y = top(point.value);
        const settled = Math.min(right, x(point.ns + point.latency));
        if (settled - left >= 1) {
          pen.globalAlpha = 0.35;
          paint(left, settled, y, barHeight, colors[point.value]);
          pen.globalAlpha = 1;
        }
        if (right > settled || settled - left < 1) paint(settled, right, y, barHeight, colors[point.value]);
        const ink = run.states[point.value]?.operational ? '#2b1500' : '#fff';
        const room = right - settled - 6;
        if (room > 0) drawFitted(pen, causeOf(point), settled + 4, y + barHeight / 2, room, ink);
      });
    },
  };
}

/** Watts on a log scale: the line is each pixel's mean, the pale area reaches its peak. */
function powerLane() {
  const height = 150;
  const draws = run.states.flatMap(state => [state.idleUw, state.maxUw]).filter(uw => uw > 0);
  let [least, most] = [Math.min(1e5, ...draws), Math.max(1e6, ...draws)];
  for (let i = 0; i < energy.length - 1; i++) {
    if (energy[i + 1].ns - energy[i].ns < 1e8 || powerAfter(i) === 0) continue;
    [least, most] = [Math.min(least, powerAfter(i)), Math.max(most, powerAfter(i))];
  }
  const low = Math.max(2, Math.ceil(Math.log10(least)) - 1);
  const high = Math.ceil(Math.log10(most));
  const y = uw => height - 8 - (height - 20) * clamp((Math.log10(Math.max(uw, 1)) - low) / (high - low), 0, 1);
  return {
    title: 'Power',
    height,
    draw(pen, view) {
      for (let decade = low; decade <= high; decade++) {
        drawGridLine(pen, view, y(10 ** decade), (decade === low ? '≤ ' : '') + formatPower(10 ** decade));
      }
      const mean = new Path2D();
      const peak = new Path2D();
      peak.moveTo(view.left, y(0));
      for (let x = view.left; x < view.right; x++) {
        const [from, to] = [view.ns(x), view.ns(x + 1)];
        let highest = 0;
        for (let i = Math.max(0, indexAt(energy, from)); energy[i]?.ns < to; i++) {
          highest = Math.max(highest, powerAfter(i));
        }
        for (const [path, level] of [[mean, y(meanPower(from, to))], [peak, y(highest)]]) {
          path.lineTo(x, level);
          path.lineTo(x + 1, level);
        }
      }
      peak.lineTo(view.right, y(0));
      pen.fillStyle = pen.strokeStyle = cssColor('power');
      pen.stroke(mean);
      pen.globalAlpha = 0.16;
      pen.fill(peak);
    },
  };
}

function temperatureLane() {
  const height = 84;
  const points = tracks.temperature;
  const least = points.reduce((value, point) => Math.min(value, point.min), Infinity);
  const most = points.reduce((value, point) => Math.max(value, point.max), -Infinity);
  const step = roundStep(Math.max(1, (most - least) / 2) || 1);
  const low = Math.floor(least / step) * step;
  const steps = Math.max(1, Math.ceil((most - low) / step));
  const y = celsius => height - 10 - (height - 22) * (celsius - low) / (steps * step);
  return {
    title: 'Temperature',
    height,
    empty: points.length === 0,
    draw(pen, view) {
      for (let i = 0; i <= steps; i++) drawGridLine(pen, view, y(low + i * step), `${low + i * step} °C`);
      pen.beginPath();
      pen.rect(view.left, 0, view.right - view.left, height);
      pen.clip();
      // A reading holds until the next: the trace does not say what happened between them.
      const line = new Path2D();
      pen.fillStyle = pen.strokeStyle = cssColor('temperature');
      forEachSpan(points, view, (point, left, right, _, x) => {
        const extremes = point.count > 1 ? [point.firstValue, point.min, point.max] : [];
        if (point.ns >= view.from && extremes.length > 0) {
          extremes.forEach(value => line.lineTo(x(point.firstNs), y(value)));
          line.moveTo(left, y(point.value));
          const [start, top] = [x(point.firstNs), y(point.max)];
          pen.fillRect(start, top, left - start, Math.max(pen.lineWidth, y(point.min) - top));
        }
        line.lineTo(left, y(point.value));
        line.lineTo(right, y(point.value));
      });
      pen.stroke(line);
    },
  };
}

/** A track whose values are labels; the first is the usual one, and has a quiet colour. */
function labelledLane(name) {
  const {title, labels} = run.tracks[name];
  return bandLane(title, tracks[name], ({value}) =>
    ({label: labels[value], fill: namedColor(labels[value]), ink: value === 0 ? cssColor('ink') : '#fff'}));
}

function makeLanes() {
  return [
    bandLane('Guest asleep', tracks.sleep, point =>
      point.value === 1 && {label: withoutType(point.text), fill: cssColor('d3hot'), ink: '#fff'}),
    ...tracksShaped('ticks').filter(name => name !== 'other').map(tickLane),
    stateLane(),
    ...tracksShaped('band').map(labelledLane),
    powerLane(),
    temperatureLane(),
  ].filter(lane => !lane.empty);
}

// The timeline: its time axis, zooming and panning, and the tooltip.

const AXIS_HEIGHT = 24;
const GUTTER = 136;
// Below this width a lane's title goes above it, and leaves the plot its room.
const NARROW = {width: 560, gutter: 58, titleHeight: 18};
const MIN_SPAN_NS = 1e4;
const CLOCK_STEPS = [15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 43200, 86400].map(s => s * SECOND);

class Timeline {
  #canvas = byId('timeline');
  #lanes = makeLanes();
  #end = Math.max(run.ns, MIN_SPAN_NS);
  #from = 0;
  #to = this.#end;
  #drag = null;
  #pending = false;
  #onChange;

  /** `onChange` hears the times in view after each drawing. */
  constructor(onChange) {
    this.#onChange = onChange;
    this.#listen();
    this.#draw();
  }

  show(from, to) {
    const span = clamp(to - from, MIN_SPAN_NS, this.#end);
    this.#from = clamp((from + to - span) / 2, 0, this.#end - span);
    this.#to = this.#from + span;
    this.#redraw();
  }

  /** Brings a moment to the middle, and closer. */
  focus(ns) {
    const span = Math.min(this.#to - this.#from, SECOND);
    this.show(ns - span / 2, ns + span / 2);
    this.#canvas.scrollIntoView({block: 'nearest'});
  }

  #zoom(factor, anchor = (this.#from + this.#to) / 2) {
    const bounded = Math.max(factor, MIN_SPAN_NS / (this.#to - this.#from));
    this.show(anchor - (anchor - this.#from) * bounded, anchor + (this.#to - anchor) * bounded);
  }

  #pan(pixels) {
    const {ns} = this.#view();
    const shift = ns(pixels) - ns(0);
    this.show(this.#from + shift, this.#to + shift);
  }

  #isNarrow() {
    return this.#canvas.clientWidth < NARROW.width;
  }

  #view() {
    const [from, to, left] = [this.#from, this.#to, this.#isNarrow() ? NARROW.gutter : GUTTER];
    const right = Math.max(left + 1, this.#canvas.clientWidth);
    const scale = (right - left) / (to - from);
    return {from, to, left, right, x: ns => left + (ns - from) * scale, ns: x => from + (x - left) / scale};
  }

  #listen() {
    const on = (type, handler) => this.#canvas.addEventListener(type, handler, {passive: false});
    const keys = {
      '+': () => this.#zoom(0.5),
      '=': () => this.#zoom(0.5),
      '-': () => this.#zoom(2),
      '0': () => this.show(0, this.#end),
      'ArrowLeft': () => this.#pan(-100),
      'ArrowRight': () => this.#pan(100),
    };
    byId('zoom-in').onclick = keys['+'];
    byId('zoom-out').onclick = keys['-'];
    byId('zoom-all').onclick = keys['0'];
    on('dblclick', keys['0']);
    on('keydown', event => {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
    });
    on('wheel', event => this.#wheel(event));
    on('pointerdown', event => {
      if (event.button !== 0) return;
      this.#canvas.setPointerCapture(event.pointerId);
      this.#drag = {x: event.offsetX, selecting: event.shiftKey};
    });
    on('pointermove', event => this.#move(event));
    on('pointerup', event => this.#release(event));
    on('pointercancel', () => this.#drag = null);
    on('pointerleave', () => this.#hidePointer());
    new ResizeObserver(() => this.#redraw()).observe(this.#canvas);
    matchMedia('(prefers-color-scheme: dark)').onchange = () => this.#redraw();
  }

  #wheel(event) {
    const whole = this.#to - this.#from >= this.#end;
    const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    // With nothing more to zoom out to, the wheel scrolls the page as usual.
    if (event.offsetX < this.#view().left || (whole && !sideways && event.deltaY > 0)) return;
    event.preventDefault();
    this.#hidePointer();
    const pixelsPerUnit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (sideways) this.#pan(event.deltaX * pixelsPerUnit);
    else this.#zoom(Math.exp(event.deltaY * pixelsPerUnit / 300), this.#view().ns(event.offsetX));
  }

  #move({offsetX: x, offsetY: y}) {
    this.#hidePointer();
    if (this.#drag?.selecting) {
      this.#showCursor(Math.min(x, this.#drag.x), Math.abs(x - this.#drag.x));
    } else if (this.#drag) {
      this.#pan(this.#drag.x - x);
      this.#drag.x = x;
    } else if (x >= this.#view().left) {
      this.#showCursor(x, 0);
      this.#showTooltip(x, y);
    }
  }

  #release({offsetX: x}) {
    if (this.#drag?.selecting && Math.abs(x - this.#drag.x) > 3) {
      const {ns} = this.#view();
      this.show(ns(Math.min(x, this.#drag.x)), ns(Math.max(x, this.#drag.x)));
      this.#hidePointer();
    }
    this.#drag = null;
  }

  #hidePointer() {
    byId('cursor').hidden = byId('tooltip').hidden = true;
  }

  #showCursor(x, width) {
    styled(byId('cursor'), {left: `${x}px`, width: `${width}px`}).hidden = false;
  }

  #showTooltip(x, y) {
    const view = this.#view();
    const tooltip = byId('tooltip');
    tooltip.replaceChildren(...describeMoment(view.ns(x), view.ns(x + 1) - view.ns(x)));
    tooltip.hidden = false;
    const left = x + 16 + tooltip.offsetWidth > view.right ? x - 16 - tooltip.offsetWidth : x + 16;
    const top = Math.min(y + 12, this.#canvas.clientHeight - tooltip.offsetHeight);
    styled(tooltip, {left: `${Math.max(0, left)}px`, top: `${Math.max(0, top)}px`});
  }

  #redraw() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => {
      this.#pending = false;
      this.#draw();
    });
  }

  #draw() {
    const titleHeight = this.#isNarrow() ? NARROW.titleHeight : 0;
    const height = this.#lanes.reduce((sum, lane) => sum + titleHeight + lane.height, AXIS_HEIGHT);
    this.#canvas.style.height = `${height}px`;
    const width = this.#canvas.clientWidth;
    this.#canvas.width = width * devicePixelRatio;
    this.#canvas.height = height * devicePixelRatio;
    const pen = this.#canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `11px ${getComputedStyle(document.body).fontFamily}`;
    pen.textBaseline = 'middle';
    pen.lineJoin = 'round';
    pen.lineWidth = 1.5;
    const view = this.#view();
    drawBackdrop(pen, view, height);
    let top = AXIS_HEIGHT;
    for (const lane of this.#lanes) {
      pen.save();
      pen.translate(0, top);
      pen.fillStyle = cssColor('line');
      pen.fillRect(0, 0, width, 1);
      drawText(pen, lane.title, 0, 13, cssColor('ink'));
      pen.translate(0, titleHeight);
      lane.draw(pen, view);
      pen.restore();
      top += titleHeight + lane.height;
    }
    this.#onChange(view.from, view.to);
  }
}

/** Round moments, as many as their labels leave room for. Each label lies whole on the canvas. */
function axisTicks(pen, view) {
  const nsPerPixel = view.ns(1) - view.ns(0);
  const widest = pen.measureText(formatMoment(view.to, 50 * nsPerPixel)).width;
  const least = nsPerPixel * Math.max(1.5 * widest + 8, Math.min(120, (view.right - view.left) / 6));
  const step = least <= 10 * SECOND
    ? roundStep(least)
    : CLOCK_STEPS.find(size => size >= least) ?? 86400 * SECOND * roundStep(least / 86400 / SECOND);
  const first = Math.ceil(view.from / step);
  const count = clamp(Math.floor(view.to / step) - first + 1, 0, 100);
  const moments = count > 0 ? Array.from({length: count}, (_, i) => (first + i) * step) : [view.from];
  return moments.map(ns => {
    const label = formatMoment(ns, count > 0 ? step : nsPerPixel);
    const [x, width] = [Math.round(view.x(ns)), pen.measureText(label).width];
    return {x, label, labelX: clamp(x - width / 2, 0, view.right - width)};
  });
}

/** The time axis, and what runs through all lanes: suspends and marks. */
function drawBackdrop(pen, view, height) {
  for (const {x, label, labelX} of axisTicks(pen, view)) {
    pen.fillStyle = cssColor('line');
    pen.fillRect(x, 18, 1, height);
    drawText(pen, label, labelX, 9, cssColor('muted'));
  }
  const paint = barPainter(pen);
  const [sleepColor, markColor] = [cssColor('sleep'), cssColor('mark')];
  pen.globalAlpha = 0.09;
  forEachSpan(tracks.sleep, view, (point, left, right) => {
    if (point.value === 1) paint(left, right, AXIS_HEIGHT, height, sleepColor);
  });
  pen.globalAlpha = 0.35;
  const marks = between(tracks.mark, view.from, view.to);
  if (marks.length <= 100) {
    marks.forEach(mark => paint(view.x(mark.ns), 0, AXIS_HEIGHT, height, markColor));
  }
  pen.globalAlpha = 1;
}

function describeTemperature(point, isMerged) {
  if (!point) return '';
  const range = isMerged ? new Set([point.min, point.max]) : [point.value];
  return `${[...range].map(value => value.toFixed(1)).join(' to ')} °C`;
}

/** The tooltip's lines: how things stood at a moment, and the events within a few pixels. */
function describeMoment(ns, nsPerPixel) {
  const at = track => tracks[track][indexAt(tracks[track], ns)];
  const merged = track => clusterAt(tracks[track], ns);
  const state = at('state');
  const lines = [element('div', 'muted', formatMoment(ns, nsPerPixel))];
  if (merged('state')) {
    lines.push(element('div', '', 'Several state changes, merged'));
  } else if (state) {
    const latency = state.latency ? ` in ${formatDuration(state.latency)}` : '';
    const cause = state.text ? ` from ${state.text.split(' ')[1]} by ${causeOf(state)}${latency}` : '';
    lines.push(element('div', '', swatch(stateColor(state.value)), element('b', '', stateName(state.value)), cause));
  }
  const readings = [
    formatPower(meanPower(ns, Math.min(run.ns, ns + nsPerPixel))),
    describeTemperature(merged('temperature') ?? at('temperature'), Boolean(merged('temperature'))),
    ...tracksShaped('band').map(name =>
      merged(name) ? `${run.tracks[name].title} changes, merged` : run.tracks[name].labels[at(name)?.value]),
    merged('sleep') ? 'suspends, merged' : at('sleep')?.value === 1 && 'guest asleep',
  ];
  lines.push(element('div', '', readings.filter(Boolean).join(' · ')));
  const near = between(notableEvents, ns - 5 * nsPerPixel, ns + 5 * nsPerPixel);
  const isAlarm = event => event.track === 'rule' || event.track === 'fault';
  const isOwn = event => event.track !== 'kernel';
  const shown = new Set([...new Set([...near.filter(isAlarm), ...near.filter(isOwn), ...near])].slice(0, 10));
  lines.push(...near.filter(event => shown.has(event))
    .map(event => element('div', `line ${event.track}`, eventText(event))));
  if (near.length > shown.size) lines.push(element('div', 'muted', `and ${near.length - shown.size} more`));
  return lines;
}

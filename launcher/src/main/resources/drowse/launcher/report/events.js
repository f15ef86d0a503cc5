// The list of the events in view. Only the rows on screen exist, so its length does not matter.

const LINE_HEIGHT = 18;
const ROW_PADDING = 6;

const latencyText = event => event.latency ? `  takes ${formatDuration(event.latency)}` : '';
const callersText = event => callers.has(event.line) ? `  from ${callers.get(event.line)}` : '';
const remarks = event => latencyText(event) + callersText(event);

class EventList {
  #box = byId('events');
  #rows = byId('event-rows');
  #range = [0, run.ns];
  #shown = [];
  /** Where each shown event's row starts, and then where the last one ends. */
  #tops = [0];
  #nodes = new Map();
  /** The one row that Tab stops at. */
  #current;
  #timeColumns = formatMoment(run.ns, 1000).length;
  #onPick;

  /** `onPick` hears the time of the event that was chosen. */
  constructor(onPick) {
    this.#onPick = onPick;
    this.#box.onscroll = () => this.#draw();
    this.#box.onkeydown = event => this.#key(event);
    byId('kernel-choice').hidden = tracks.kernel.length === 0;
    byId('filter').oninput = byId('all-events').onchange = byId('kernel-events').onchange = () => this.refresh();
  }

  refresh() {
    this.show(...this.#range);
  }

  show(from, to) {
    this.#range = [from, to];
    const wanted = byId('filter').value.trim().toLowerCase();
    const withKernel = byId('kernel-events').checked;
    this.#shown = between(byId('all-events').checked ? events : notableEvents, from, to).filter(event =>
      (withKernel || event.track !== 'kernel') &&
      (!wanted || (event.text + callersText(event)).toLowerCase().includes(wanted)));
    byId('event-count').value = formatCount(this.#shown.reduce((sum, event) => sum + event.count, 0), 'event');
    this.#layOut();
    if (this.#box.contains(document.activeElement)) this.#reveal(this.#shown.indexOf(this.#current));
    this.#draw();
  }

  /** The font has one width, so a row's height follows from its length. */
  #layOut() {
    const columnWidth = byId('ruler').getBoundingClientRect().width / byId('ruler').textContent.length;
    const columns = Math.max(8, Math.floor((this.#box.clientWidth - 1) / columnWidth) - this.#timeColumns - 2);
    this.#tops = [0];
    for (const event of this.#shown) {
      event.length ??= eventText(event).length + remarks(event).length;
      const lines = Math.ceil(event.length / columns);
      this.#tops.push(this.#tops.at(-1) + lines * LINE_HEIGHT + ROW_PADDING);
    }
    this.#rows.style.height = `${this.#tops.at(-1)}px`;
  }

  #key(event) {
    const index = this.#shown.indexOf(this.#current);
    const target = {
      ArrowUp: index - 1, ArrowDown: index + 1, PageUp: index - 10, PageDown: index + 10, Home: 0, End: Infinity,
    }[event.key];
    if (target === undefined || this.#shown.length === 0) return;
    event.preventDefault();
    const next = clamp(target, 0, this.#shown.length - 1);
    this.#current = this.#shown[next];
    this.#reveal(next);
    this.#draw();
    this.#nodes.get(this.#current).focus({preventScroll: true});
  }

  #reveal(index) {
    if (index < 0) return;
    this.#box.scrollTop = clamp(this.#box.scrollTop, this.#tops[index + 1] - this.#box.clientHeight, this.#tops[index]);
  }

  /** Rows that stay keep their nodes, and with them the focus. */
  #draw() {
    const {scrollTop, clientHeight} = this.#box;
    const first = Math.max(0, this.#tops.findIndex(top => top > scrollTop) - 1);
    const indexes = new Set();
    for (let i = first; i < this.#shown.length && this.#tops[i] < scrollTop + clientHeight; i++) indexes.add(i);
    const current = this.#shown.indexOf(this.#current);
    if (current >= 0) indexes.add(current);
    else this.#current = this.#shown[first];
    const wanted = new Map([...indexes].sort((a, b) => a - b).map(i => [this.#shown[i], i]));
    for (const [event, node] of this.#nodes) {
      if (wanted.has(event)) continue;
      node.remove();
      this.#nodes.delete(event);
    }
    let next = this.#rows.firstChild;
    for (const [event, i] of wanted) {
      const node = this.#nodes.get(event) ?? this.#rows.insertBefore(this.#row(event), next);
      next = node.nextSibling;
      node.tabIndex = event === this.#current ? 0 : -1;
      styled(node, {top: `${this.#tops[i]}px`, minHeight: `${this.#tops[i + 1] - this.#tops[i]}px`});
    }
  }

  #row(event) {
    const row = element('button', `event ${event.track}`,
      styled(element('time', '', formatMoment(event.ns, 1000)), {width: `${this.#timeColumns}ch`}),
      element('span', 'text', eventText(event), element('span', 'muted', remarks(event))));
    row.onclick = () => {
      this.#current = event;
      this.#onPick(event.ns);
    };
    this.#nodes.set(event, row);
    return row;
  }
}

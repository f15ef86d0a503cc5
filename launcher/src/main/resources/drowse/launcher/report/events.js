// The list of the events in view. Only the rows on screen exist, so its length does not matter.

const ROW_HEIGHT = 24;

class EventList {
  #box = byId('events');
  #rows = byId('event-rows');
  #range = [0, run.ns];
  #shown = [];
  #onPick;

  /** `onPick` hears the time of the event that was clicked. */
  constructor(onPick) {
    this.#onPick = onPick;
    this.#box.onscroll = () => this.#draw();
    byId('filter').oninput = byId('all-events').onchange = () => this.show(...this.#range);
  }

  show(from, to) {
    this.#range = [from, to];
    const wanted = byId('filter').value.trim().toLowerCase();
    const inView = between(byId('all-events').checked ? events : notableEvents, from, to);
    this.#shown = wanted ? inView.filter(event => event.text.toLowerCase().includes(wanted)) : inView;
    byId('event-count').value = formatCount(this.#shown.reduce((sum, event) => sum + event.count, 0), 'event');
    this.#rows.style.height = `${this.#shown.length * ROW_HEIGHT}px`;
    this.#draw();
  }

  #draw() {
    const first = Math.floor(this.#box.scrollTop / ROW_HEIGHT);
    const visible = this.#shown.slice(first, first + Math.ceil(this.#box.clientHeight / ROW_HEIGHT) + 1);
    this.#rows.replaceChildren(...visible.map((event, i) => {
      const row = element('div', `event ${event.track}`,
        element('time', '', formatMoment(event.ns, 1000)),
        eventText(event),
        event.latency ? element('span', 'muted', `  takes ${formatDuration(event.latency)}`) : '');
      row.title = event.text;
      row.onclick = () => this.#onPick(event.ns);
      return styled(row, {top: `${(first + i) * ROW_HEIGHT}px`});
    }));
  }
}

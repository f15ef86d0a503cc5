// All that sums up the whole run: the heading, energy per state, the histogram, what went wrong.

const BIN_WATTS = run.binUw / 1e6;

const swatch = color => styled(element('span', 'swatch'), {background: color});
const sumOf = counts => counts.reduce((sum, [, count]) => sum + count, 0);
const average = ({uj, ns}) => formatPower(ns ? uj / ns * SECOND : 0);

// Only a trace's closing line tells how much of the energy rests on assumed values.
const assumed = ({uj, assumedUj}) =>
  assumedUj === undefined ? 'unknown' : `${(100 * assumedUj / Math.max(1, uj)).toFixed(1)}%`;

function showHeading() {
  byId('about').textContent =
    `Profile ${run.profile} · PCI ${run.pciId} · ${run.started.replace('T', ' ').replace('Z', ' UTC')}`;
  const figure = (name, value, className = '') =>
    element('div', '', element('dt', '', name), element('dd', className, value));
  const tally = (name, counts, className) =>
    figure(name, sumOf(counts).toLocaleString('en'), sumOf(counts) ? className : '');
  byId('figures').append(
    figure('Time', formatDuration(run.ns)),
    figure('Energy', formatEnergy(run.uj)),
    figure('Average power', average(run)),
    figure('On assumed values', assumed(run)),
    tally('Rule breaks', run.ruleBreaks, 'rule'),
    tally('Faults fired', run.faultFirings, 'fault'));
}

/** A link to each of several drives, which says whether there is trouble to see there. */
function showDrives() {
  if (drives.length === 1) return;
  document.querySelector('h1').textContent = run.model;
  byId('drives').append(...drives.map((drive, number) => {
    const trouble = [[drive.ruleBreaks, 'rule break'], [drive.faultFirings, 'fault']]
      .filter(([counts]) => sumOf(counts)).map(([counts, noun]) => formatCount(sumOf(counts), noun));
    const link = element('a', '', [`Drive ${number}`, formatEnergy(drive.uj), ...trouble].join(' · '));
    link.href = `#drive-${number}`;
    if (drive === run) link.ariaCurrent = 'page';
    return link;
  }));
  addEventListener('hashchange', () => location.reload());
}

function showNotices() {
  const blur = Math.max(...Object.values(run.tracks).map(track => track.resolutionNs));
  const notices = [
    !run.complete && 'This trace was cut short. It ends at its last whole line, and the totals '
      + 'are rebuilt from its events.',
    run.droppedOthers > 0 && `The trace lacks ${formatCount(run.droppedOthers, 'event')} that its `
      + 'disk could not take in time, so the timeline may miss changes.',
    run.droppedIo > 0 && `The trace lacks ${formatCount(run.droppedIo, 'I/O command')} that its `
      + 'disk could not take in time.',
    blur > 0 && `This trace is long, so some events less than ${formatDuration(blur)} apart are `
      + 'merged. The totals are not affected, and --perfetto exports every event.',
  ];
  byId('notices').append(...notices.filter(Boolean).map(text => element('p', 'notice', text)));
}

function showAccounts() {
  const rows = (accounts, states) => accounts.map((account, index) => {
    const state = states[index];
    const color = state ? stateColor(index) : namedColor(account.name);
    const share = (part, whole) => {
      const percent = `${(100 * part / Math.max(1, whole)).toFixed(1)}%`;
      const cell = element('td', 'share', styled(element('div', ''), {width: percent, background: color}));
      cell.title = percent;
      return cell;
    };
    const kind = state && !state.operational ? element('span', 'muted', ' non-op') : '';
    return element('tr', account.ns ? '' : 'muted',
      element('td', '', swatch(color), account.name, kind),
      element('td', '', account.entries.toLocaleString('en')),
      element('td', '', formatDuration(account.ns)),
      share(account.ns, run.ns),
      element('td', '', formatEnergy(account.uj)),
      share(account.uj, run.uj),
      element('td', '', account.ns ? average(account) : '–'),
      element('td', '', account.uj ? assumed(account) : '–'));
  });
  byId('accounts').append(...rows(run.accounts, run.states));
  byId('link-accounts').append(...rows(run.linkAccounts, []));
  byId('link-accounts').hidden = run.linkAccounts.length === 0;
}

function showMeasurement() {
  const {log} = run;
  byId('measurement').hidden = !log;
  if (!log) return;
  byId('measurement').textContent = `Log 25h: ${formatCount(log.count, 'second')} measured · `
    + `average ${formatPower(log.averageUw)} · maximum ${formatPower(log.maximumUw)} · `
    + (log.hasGap ? 'not contiguous: it paused for a shutdown or a loss of power' : 'contiguous');
}

function showHistogram() {
  const source = byId('histogram-source');
  source.hidden = !run.measured;
  source.onchange = showHistogram;
  const {bins, overflow} = run[source.value] ?? run.seconds;
  const tallest = bins.reduce((most, seconds) => Math.max(most, seconds), 0);
  if (tallest + overflow === 0) {
    byId('histogram').replaceChildren(element('p', 'muted', 'The trace holds no whole second.'));
    return;
  }
  const count = Math.ceil((bins.length + 1) / 4) * 4;
  const few = count <= 32;
  const bars = Array.from({length: count}, (_, bin) => {
    const seconds = bins[bin] ?? 0;
    const labelled = seconds > 0 && (few || seconds === tallest);
    const label = labelled ? element('span', '', seconds.toLocaleString('en', {notation: 'compact'})) : '';
    const bar = element('div', seconds ? 'bin filled' : 'bin', label);
    bar.title = `${bin * BIN_WATTS} to ${(bin + 1) * BIN_WATTS} W: ${seconds} s`;
    return styled(bar, {height: `${100 * seconds / Math.max(1, tallest)}%`});
  });
  const watts = count * BIN_WATTS;
  const step = roundStep(Math.max(0.5, watts / 8));
  const ticks = Array.from({length: Math.ceil(watts / step)}, (_, i) =>
    styled(element('span', '', `${i * step} W`), {left: `${100 * i * step / watts}%`}));
  byId('histogram').replaceChildren(
    element('div', few ? 'bins few' : 'bins', ...bars),
    element('div', 'axis', ...ticks),
    overflow ? element('p', 'muted', `${overflow} s above the last bin`) : '');
}

/** `onPick` hears the time of the break or firing that was chosen. */
function showTrouble(onPick) {
  const occurrence = ([ns, text]) => {
    const jump = element('button', 'jump', formatMoment(ns, 1000));
    jump.title = 'Show this moment';
    jump.onclick = () => onPick(ns);
    return element('li', '', jump, element('span', '', text.split(' ').slice(2).join(' ')));
  };
  const item = (kind, verb) => ([name, count, firsts]) => element('li', '',
    element('code', kind, `${kind} ${name}`),
    count ? ` ${verb} ${count === 1 ? 'once' : formatCount(count, 'time')}` : ` never ${verb}`,
    firsts.length > 0 && count > firsts.length ? `; the first ${firsts.length}:` : '',
    element('ul', 'occurrences', ...firsts.map(occurrence)));
  const items = [...run.ruleBreaks.map(item('rule', 'broken')), ...run.faultFirings.map(item('fault', 'fired'))];
  byId('trouble-list').append(...items);
  byId('trouble').hidden = items.length === 0;
}

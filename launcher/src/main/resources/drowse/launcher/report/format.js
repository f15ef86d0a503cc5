// Numbers as people read them, and small helpers for the DOM.

const SECOND = 1e9;
const TIME_UNITS =
  [['ns', 1], ['µs', 1e3], ['ms', 1e6], ['s', SECOND], ['min', 60e9], ['h', 3600e9], ['d', 86400e9]];

/** Three significant digits in the largest unit that fits. */
function scaled(value, units, zeroUnit) {
  if (value === 0) return `0 ${zeroUnit}`;
  const [symbol, factor] = units.findLast(([, size]) => value >= size * 0.9995) ?? units[0];
  return `${Number((value / factor).toPrecision(3))} ${symbol}`;
}

const formatDuration = ns => scaled(ns, TIME_UNITS, 's');
const formatPower = uw => scaled(uw, [['µW', 1], ['mW', 1e3], ['W', 1e6]], 'W');
const formatEnergy = uj => scaled(uj, [['µJ', 1], ['mJ', 1e3], ['J', 1e6], ['kJ', 1e9]], 'J');
const formatCount = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** A moment on the drive's clock, with as many decimals as tell two moments `stepNs` apart. */
function formatMoment(ns, stepNs) {
  const decimals = clamp(Math.ceil(-Math.log10(stepNs / SECOND) - 1e-9), 0, 9);
  const [whole, fraction] = (ns / SECOND).toFixed(decimals).split('.');
  const tail = fraction ? `.${fraction}` : '';
  if (whole < 600) return `${whole}${tail} s`;
  const pad = number => String(Math.floor(number)).padStart(2, '0');
  const days = whole >= 86400 ? `${Math.floor(whole / 86400)}d ` : '';
  return `${days}${pad(whole / 3600 % 24)}:${pad(whole / 60 % 60)}:${pad(whole % 60)}${tail}`;
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least this. */
function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10].find(factor => factor * decade >= least);
}

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const byId = id => document.getElementById(id);

/** Strings among the children become text nodes, so no text of a trace is ever parsed as HTML. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function styled(node, style) {
  Object.assign(node.style, style);
  return node;
}

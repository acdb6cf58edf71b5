'use strict';
// Formats numbers and times. Times are in the market's time zone, wherever the browser is.

const UNKNOWN = '–';

function formatNumber(value, decimals = 0, signed = false) {
  if (value == null) return UNKNOWN;
  const size = Math.abs(value).toLocaleString('en-GB', {minimumFractionDigits: decimals, maximumFractionDigits: decimals});
  if (!/[1-9]/.test(size)) return size;
  return (value < 0 ? '−' : signed ? '+' : '') + size;
}

const marketTime = {
  formats: {},
  setZone(timeZone) {
    if (this.zone === timeZone) return;
    this.zone = timeZone;
    const clock = {hour: '2-digit', minute: '2-digit', hourCycle: 'h23'};
    const options = {
      clock,
      seconds: {...clock, second: '2-digit'},
      stamp: {weekday: 'short', ...clock},
      day: {weekday: 'short', day: 'numeric', month: 'short', year: 'numeric'},
      dated: {day: 'numeric', month: 'short', year: 'numeric', ...clock, second: '2-digit'},
      now: {weekday: 'short', day: 'numeric', month: 'short', year: 'numeric', ...clock, timeZoneName: 'short'},
    };
    for (const name in options) this.formats[name] = new Intl.DateTimeFormat('en-GB', {timeZone, ...options[name]});
  },
};

const formatTime = (time, format = 'clock') => time == null ? UNKNOWN : marketTime.formats[format].format(new Date(time));
const secondsOf = time => Date.parse(time) / 1000;

function formatDuration(seconds) {
  const whole = Math.max(0, Math.round(seconds));
  if (whole < 60) return `${whole} s`;
  if (whole < 600 && whole % 60) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole % 3600 / 60)} min`;
}

// These constants of the API name a pump, but apply to the actuators of every kind of plant.
const LABELS = {pump_fault: 'equipment fault', pump_out: 'taken out of service', pump_back: 'put back in service'};
const toWords = constant => LABELS[constant] ?? constant.replaceAll('_', ' ').replace('afrr', 'aFRR').replace('day ahead', 'day-ahead').replace('tso', 'TSO');
const toTitle = constant => toWords(constant).replace(/^(?!aFRR)./, first => first.toUpperCase());
const direction = kw => kw > 0 ? '▲ up' : '▼ down';
const plural = (count, noun) => `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

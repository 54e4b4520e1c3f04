// Numbers and times for people. Times are UTC.

const POINTS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
const DAY = new Intl.DateTimeFormat("en-GB", {
  timeZone: "UTC",
  weekday: "short",
  day: "numeric",
  month: "short",
});

export const seconds = (time) => Date.parse(time) / 1000;
export const clock = (time) => time.slice(11, 19);
export const minute = (time) => time.slice(11, 16);
export const day = (time) => DAY.format(new Date(time));
export const moment = (time) => `${time.slice(0, 10)} ${minute(time)}`;
export const compass = (azimuth) => POINTS[Math.round(((azimuth % 360) + 360) / 45) % 8];
export const count = (number, thing) => `${number.toLocaleString("en")} ${thing}${number === 1 ? "" : "s"}`;
export const course = (pass) => `${compass(pass.aos_azimuth)} → ${compass(pass.los_azimuth)}`;

export function quantity(value, unit, digits = 0) {
  return value == null
    ? null
    : `${value
        .toFixed(digits)
        .replace(/^-(?=[0.]*$)/, "")
        .replace("-", "−")}${unit}`;
}

export function short(value) {
  return String(Number(value.toPrecision(6))).replace("-", "−");
}

export function duration(total) {
  const whole = Math.max(0, Math.round(total));
  if (whole >= 3600) return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
  return whole >= 60 ? `${Math.floor(whole / 60)} min ${whole % 60} s` : `${whole} s`;
}

export function size(bytes) {
  const step = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** step).toPrecision(3))} ${["B", "kB", "MB", "GB", "TB"][step]}`;
}

export function transmitters({ transmitters = [] }) {
  const one = ({ mode, frequency }) =>
    frequency ? `${mode} on ${(frequency / 1e6).toFixed(3)}\u00a0MHz` : mode;
  return transmitters.map(one).join(", ");
}

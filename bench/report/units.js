const short = (number) => Number(number.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 4 });

function scaled(number, units) {
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(number) / 3)));
  return `${short(number / 1000 ** power)} ${units[power]}`;
}

export const time = (ns) => scaled(ns, ['ns', 'µs', 'ms', 's']);
export const size = (bytes) => scaled(bytes, ['B', 'KB', 'MB', 'GB']);
export const ratio = (value) => `${value < 1 && value >= 0.1 ? value.toFixed(2) : short(value)}x`;

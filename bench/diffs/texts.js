// Changes to a long text: this repository's manual.
import { readdirSync, readFileSync } from 'node:fs';
import { randomSource, times } from '../workloads/support.js';

const LENGTH = 80_000;

function manual() {
  const folder = new URL('../../docs/', import.meta.url);
  const pages = readdirSync(folder).filter((name) => name.endsWith('.md'));
  return pages.map((name) => readFileSync(new URL(name, folder), 'utf8').replace(/ +/g, ' ')).join('\n');
}

/** For each kind of change, the text before and after it. */
export function textPairs() {
  const { below, words } = randomSource(1);
  const text = manual().slice(0, LENGTH);
  const parts = text.split(' ');
  const reworded = (count) => {
    const copy = [...parts];
    times(count, () => (copy[below(copy.length)] = words(1)));
    return copy.join(' ');
  };
  const [quarter, half] = [text.length >> 2, text.length >> 1];
  const line = text.slice(half, half + 200);
  const pairs = {
    'one word': [text, reworded(1)],
    '10 words': [text, reworded(10)],
    '1,000 words': [text, reworded(1000)],
    'a sentence appended': [text, `${text} ${words(12)}.`],
    '2 KB moved': [
      text,
      text.slice(0, quarter) +
        text.slice(quarter + 2000, half) +
        text.slice(quarter, quarter + 2000) +
        text.slice(half),
    ],
    '5 KB rewritten': [text, text.slice(0, half) + words(800) + text.slice(half + 5000)],
    'one word of 200 characters': [line, `${line.slice(0, 100)} word ${line.slice(104)}`],
  };
  // Through JSON, so that the two strings share no memory.
  return JSON.parse(JSON.stringify(pairs));
}

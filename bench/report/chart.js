// Draws each engine's speed against the fastest peer: a bar from 1x on a logarithmic scale, for each Node.
import { OPERATIONS } from '../speed/contenders.js';
import { COMPARED, workloads } from '../workloads/index.js';
import { nodeName, nodesOf, verdictAt } from './tables.js';
import { ratio } from './units.js';

const PANELS = { compiled: 'Compiled routines', dynamic: 'Dynamic engine' };
const COLOURS = ['#2166ac', '#e08214'];
const LABEL_WIDTH = 120;
const COLUMN_WIDTH = 160;
const ROW_HEIGHT = 30;
const BAR_HEIGHT = 11;
const TOP = 56;
const PANEL_HEIGHT = 52 + COMPARED.length * ROW_HEIGHT;
const WIDTH = LABEL_WIDTH + OPERATIONS.length * COLUMN_WIDTH;
const HEIGHT = TOP + Object.keys(PANELS).length * PANEL_HEIGHT;

/** Bars stop at a tenth and at a hundred times. Their labels tell the rest. */
const offsetOf = (value) => Math.round(36 * Math.min(2, Math.max(-1, Math.log10(value))));
const axisOf = (column) => LABEL_WIDTH + column * COLUMN_WIDTH + 40;

const text = (x, y, content, style = '') =>
  `<text x="${x}" y="${y}"${style && ` ${style}`}>${content}</text>`;
const rect = (x, y, width, height, fill) =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`;

function bar({ value, target }, axis, y, colour) {
  const [end, goal] = [offsetOf(value), offsetOf(target)];
  return [
    rect(axis + Math.min(0, end), y, Math.abs(end), BAR_HEIGHT, colour),
    target === 1 ? [] : rect(axis + goal - 1, y - 1, 2, BAR_HEIGHT + 2, '#111'),
    text(axis + Math.max(0, end, goal) + 5, y + 9, ratio(value), 'font-size="10"'),
  ];
}

function panel(results, kind, top) {
  const rowTop = (row) => top + 34 + row * ROW_HEIGHT;
  const rows = COMPARED.map((workload, row) => [
    row % 2 ? [] : rect(0, rowTop(row), WIDTH, ROW_HEIGHT, '#f3f4f6'),
    text(12, rowTop(row) + 19, workloads[workload].title),
    OPERATIONS.map((operation, column) =>
      nodesOf(results).map((node, index) => {
        const verdict = verdictAt(results, kind, { node, workload, operation });
        const y = rowTop(row) + 3 + index * (BAR_HEIGHT + 1);
        return verdict ? bar(verdict, axisOf(column), y, COLOURS[index]) : [];
      }),
    ),
  ]);
  const columns = OPERATIONS.map((operation, column) => [
    text(axisOf(column), top + 28, operation, 'font-family="monospace"'),
    rect(axisOf(column), rowTop(0), 1, COMPARED.length * ROW_HEIGHT, '#6b7280'),
  ]);
  return [text(12, top + 12, PANELS[kind], 'font-weight="bold" font-size="14"'), rows, columns];
}

function legend(results) {
  const entries = [
    ...nodesOf(results).map((node, index) => [nodeName(node), COLOURS[index], 11]),
    ['Target', '#111', 2],
  ];
  return entries.map(([name, colour, width], index) => [
    rect(12 + index * 90, 32, width, BAR_HEIGHT, colour),
    text(17 + width + index * 90, 42, name),
  ]);
}

/** The chart, as the text of an SVG file. */
export function drawChart(results) {
  const title =
    'Times as fast as the fastest peer. The scale is logarithmic; left of the line, the peer wins.';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="12" fill="#111">`,
    `<title>${title}</title>`,
    rect(0, 0, WIDTH, HEIGHT, '#fff'),
    text(12, 20, title),
    legend(results),
    Object.keys(PANELS).map((kind, index) => panel(results, kind, TOP + index * PANEL_HEIGHT)),
    '</svg>\n',
  ]
    .flat(Infinity)
    .join('\n');
}

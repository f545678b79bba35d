// The change in docs/diff.png. `node test/view/picture.js` draws it.
import { diff } from 'deep';

const line = (sku, count, price) => ({ sku, count, price });
const lines = ['pen', 'ink', 'pad', 'clip', 'tape', 'glue', 'ruler'].map((sku, index) =>
  line(sku, 1, index + 2),
);

export const before = {
  id: 1042,
  status: 'open',
  customer: { name: 'Ann Berg', email: 'ann@example.com', phone: '555 0100', since: 2019 },
  note: 'Leave the parcel at the back door if nobody is in.',
  lines,
  coupon: 'SPRING',
};

const { coupon: _, ...kept } = before;
export const after = {
  ...kept,
  status: 'paid',
  note: 'Leave the parcel at the front door if nobody is in.',
  lines: [lines[6], lines[0], line('ink', 3, 3), ...lines.slice(2, 6), line('stamp', 10, 1)],
};

export const patch = diff(before, after, { keys: { '/lines': 'sku' }, text: ['/note'] });

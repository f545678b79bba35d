// With a key, a reordering is a move, and a change finds its element wherever that has gone.
import { diff, patched, summary } from 'deep/macro';

interface Item {
  /** @deep key */
  sku: string;
  count: number;
}
interface Inventory {
  items: Item[];
}

const bolt = { sku: 'bolt', count: 40 };
const nut = { sku: 'nut', count: 25 };
const washer = { sku: 'washer', count: 90 };
const morning: Inventory = { items: [bolt, nut, washer] };

const rearranged: Inventory = { items: [washer, bolt, nut, { sku: 'screw', count: 10 }] };
console.log(summary(diff(morning, rearranged)));

// This sale was recorded against the morning's order, in which the nuts came second.
const sale = diff<Inventory>(morning, { items: [bolt, { ...nut, count: 20 }, washer] });
console.log(summary(sale));

for (const { sku, count } of patched(rearranged, sale).items) console.log(`${sku}: ${count}`);

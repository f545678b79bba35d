// Rules as data: a patch carries its own conditions, so it can be stored and applied later, or elsewhere.
import { ApplyError, add, at, edit, eq, field, ge, parseCondition, patched, set, summary } from 'deep/macro';

interface Order {
  status: 'paid' | 'shipped' | 'cancelled';
  total: number;
  shipping: number;
  customer: { tier: 'basic' | 'gold'; orders: number };
  extras: string[];
}

const status = field((order: Order) => order.status);
const total = field((order: Order) => order.total);
const shipping = field((order: Order) => order.shipping);
const extras = field((order: Order) => order.extras);

// Text suits a rule that comes from a settings page.
const isLoyal = parseCondition<Order>('customer.tier == "gold" OR customer.orders >= 10');

const ship = edit<Order>()
  .guard(eq(status, 'paid'))
  .with(set(shipping, 0).if(ge(total, 100)))
  .with(add(at(extras, '-'), 'gift').if(isLoyal))
  .with(set(status, 'shipped'))
  .build();
console.log(`${summary(ship)}\n`);

const orders: Order[] = [
  { status: 'paid', total: 120, shipping: 5, customer: { tier: 'basic', orders: 1 }, extras: [] },
  { status: 'paid', total: 30, shipping: 5, customer: { tier: 'gold', orders: 3 }, extras: [] },
  { status: 'cancelled', total: 500, shipping: 5, customer: { tier: 'gold', orders: 20 }, extras: [] },
];

for (const order of orders) {
  try {
    const shipped = patched(order, ship);
    console.log(`${shipped.status}: shipping ${shipped.shipping}, extras [${shipped.extras.join()}]`);
  } catch (error) {
    if (!(error instanceof ApplyError)) throw error;
    console.log(`${order.status}: ${error.errors[0].code}`);
  }
}

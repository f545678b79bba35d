// Compiled by the macro: tags inside every sort of type, for the tests that try to get past them.
import { model } from 'deep/macro';

interface Lock {
  name: string;
  /** @deep readonly */
  level?: number;
  /** @deep ignore */
  secret?: unknown;
}

interface Open {
  name: string;
  level?: number;
  secret?: unknown;
}

interface Row extends Lock {
  /** @deep key */
  id: string;
}

interface Chain extends Lock {
  next?: Chain;
}

class Box {
  name = '';
  /** @deep readonly */
  level?: number;
  /** @deep ignore */
  secret?: unknown;
}

class Tool {
  name = '';
  describe(): string {
    return this.name;
  }
}

interface Vault {
  lock: Lock;
  open: Open;
  maybe?: Lock | null;
  partial: Partial<Lock>;
  both: Lock & { more?: number };
  list: Lock[];
  rows: Row[];
  record: Record<string, Lock>;
  map: Map<string, Lock>;
  pair: [Lock, Open];
  chain: Chain;
  variant: ({ kind: 'a' } & Lock) | ({ kind: 'b' } & Open);
  either: (Lock & { left: number }) | (Open & { right: number });
  box: Box;
  tool?: Tool;
  extra?: unknown;
}

export const vault = model<Vault>();

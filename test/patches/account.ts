// Compiled by the macro: the type that the tests of both engines patch.
import { model } from 'deep/macro';

interface Item {
  /** @deep key */
  sku: string;
  count: number;
  /** @deep readonly */
  price?: number;
  /** @deep ignore */
  cost?: number;
}

interface Profile {
  city: string;
  zip?: string;
  /** @deep readonly */
  verified?: boolean;
  /** @deep ignore */
  token?: string;
}

interface Tree {
  label: string;
  children: Tree[];
}

interface Account {
  /** @deep readonly */
  id: number;
  name: string;
  nick?: string;
  age: number;
  role: 'user' | 'admin';
  manager: string | null;
  tags: string[];
  scores: Record<string, number>;
  profile: Profile;
  spare?: Profile;
  items: Item[];
  point: [number, number];
  payment: { kind: 'card'; last4: string } | { kind: 'bank'; iban: string };
  created: Date;
  history?: { at: Date }[];
  tree?: Tree;
  extra?: unknown;
  /** @deep readonly */
  limits: { daily: number; regions: string[] };
  /** @deep ignore */
  password?: string;
  /** @deep ignore */
  session?: { id: string };
}

interface Maps {
  byName: Map<string, number>;
  byId: Map<number, string>;
  byPoint: Map<{ x: number; y: number }, string[]>;
  members: Set<string>;
}

type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

export const account = model<Account>();
export const maps = model<Maps>();
export const json = model<Json>();

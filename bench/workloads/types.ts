import type { PullRequestEvent } from '@octokit/webhooks-types';
import type { FeatureCollection, LineString, Point, Polygon } from 'geojson';

export type { PullRequestEvent };

export interface User {
  id: number;
  name: string;
  address: { street: string; city: string; zip: number };
  tags: string[];
  scores: Record<string, number>;
}

export interface Row {
  /** @deep key */
  id: number;
  name: string;
  price: number;
  stock: number;
  active: boolean;
}

export interface Table {
  rows: Row[];
}

export type Tree =
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'binary'; operator: '+' | '-' | '*'; left: Tree; right: Tree }
  | { kind: 'call'; callee: string; args: Tree[] };

export type Places = FeatureCollection<Point | LineString | Polygon, { name: string; population: number }>;

export type Accounts = Record<string, { owner: string; balance: number }>;

export interface State {
  session: { user: string; theme: 'light' | 'dark' };
  boards: { title: string; lists: { title: string; cards: { text: string; votes: number }[] }[] }[];
}

export type Users = User[];
export type PullRequestEvents = PullRequestEvent[];
export type Numbers = number[];
export type Points = { x: number; y: number }[];

export interface Line {
  /** @deep key */
  sku: string;
  count: number;
  price: { amount: number; currency: 'EUR' | 'USD' };
  note?: string;
}

export interface Order {
  /** @deep readonly */
  id: number;
  status: 'open' | 'paid';
  customer: { name: string; email: string };
  shipTo?: { street: string; city: string; zip: string };
  lines: Line[];
  tags: string[];
  meta: Record<string, string>;
}

interface Identified {
  /** @deep key */
  id: string;
}

export type Span = { text: string; bold?: boolean; href?: string };

export type Block =
  | (Identified & { kind: 'paragraph'; spans: Span[] })
  | (Identified & { kind: 'heading'; level: 1 | 2 | 3; text: string })
  | (Identified & { kind: 'image'; url: string; size: { width: number; height: number } | null })
  | (Identified & { kind: 'section'; title: string; blocks: Block[] });

export interface Page {
  title: string;
  state: { kind: 'draft' } | { kind: 'published'; at: number; by: string };
  blocks: Block[];
}

export interface Task {
  /** @deep key readonly */
  id: number;
  /** @deep readonly */
  author: string;
  title: string;
  labels: string[];
  assignee?: { name: string; team: string };
}

export interface Column {
  /** @deep key readonly */
  id: string;
  title: string;
  tasks: Task[];
}

export interface Board {
  name: string;
  columns: Column[];
}

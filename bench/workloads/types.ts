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

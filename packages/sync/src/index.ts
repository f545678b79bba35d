export { connect, type ConnectOptions } from './client/connect.js';
export type { Link, Status } from './client/link.js';
export { type LocalStore, persist } from './client/persist.js';
export type { Peer, Presence } from './client/presence.js';

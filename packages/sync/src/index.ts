export { connect, type ConnectOptions, type Link, type Status } from './client/link.js';
export { type LocalStore, persist } from './client/persist.js';
export type { Peer, Presence } from './client/presence.js';

export type { DocumentType } from './documents/document-type.js';
export type { AccessRequest, Permission } from './network/admission.js';
export type { Limits } from './network/limits.js';
export { type Health, SyncServer, type SyncServerOptions } from './network/sync-server.js';
export { type DirectoryOptions, directoryStorage } from './storage/directory.js';
export { type RedisOptions, redisStorage } from './storage/redis.js';
export type { Entry, Log, LogListener, Storage } from './storage/storage.js';

// `node --watch` restarts for the modules that were loaded, and a file of types is never loaded.
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';

/** Has `node --watch`, if that is what runs this process, watch a file. It works on the main thread only. */
export function watchFile(file: string): void {
  // Node's own loader reports each module in this way.
  if (process.env.WATCH_REPORT_DEPENDENCIES) process.send?.({ 'watch:require': [file] });
}

/** A port by which another thread names the files to watch. It keeps no program alive. */
export function watchPort(): MessagePort {
  const { port1: inbox, port2: outbox } = new MessageChannel();
  inbox.on('message', watchFile).unref();
  process.once('exit', () => {
    for (let next; (next = receiveMessageOnPort(inbox));) watchFile(next.message);
  });
  return outbox;
}

// Preloaded into a forked process, to make it look as an Electron utility process does from inside.
const { EventEmitter } = process.getBuiltinModule('node:events');

const send = process.send.bind(process);
const parentPort = Object.assign(new EventEmitter(), { postMessage: (message) => send(message) });
process.on('message', (data) => parentPort.emit('message', { data, ports: [] }));
process.on('disconnect', () => process.exit());
process.parentPort = parentPort;
process.send = undefined;

const on = process.on.bind(process);
process.on = (event, listener) => {
  if (event === 'message') throw new Error('a utility process hears its parent on process.parentPort');
  return on(event, listener);
};

import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { HTTP, MAX_CALL_BYTES } from '../../shared/api/wire';
import { InputError } from '../../shared/problems';
import { PageFiles, SECURITY_HEADERS } from '../page';
import type { Workstation } from '../services/workstation';
import { LOOPBACK, refusal } from './guard';

export interface WebHost {
  /** With the token. */
  url: string;
  close(): void;
}

/** Serves the workstation to a browser on this machine. Port 0 takes any that is free. */
export async function serve(
  workstation: Workstation,
  port: number,
  page = new PageFiles(),
): Promise<WebHost> {
  const token = randomBytes(24).toString('hex');

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = URL.parse(`http://${LOOPBACK}${request.url}`);
    if (!url || !request.url?.startsWith('/')) return reply(response, 400, 'This is not a path.');
    const refused = refusal(request, url, token);
    if (refused) return reply(response, ...refused);

    const method = url.pathname === HTTP.callPath ? 'POST' : 'GET';
    if (request.method !== method) return reply(response.setHeader('Allow', method), 405, `Use ${method}.`);
    if (url.pathname === HTTP.eventsPath) return streamEvents(workstation, response);
    if (url.pathname === HTTP.callPath) return answerCall(workstation, request, response);
    const file = await page.find(url.pathname);
    return file
      ? reply(response, 200, file.bytes, file.type)
      : reply(response, 404, 'There is no such page.');
  }

  const server = createServer((request, response) => {
    respond(request, response).catch(() => response.destroy());
  });
  // A browser that reuses a connection just as we drop it would see a save fail.
  server.keepAliveTimeout = 0;
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = { EADDRINUSE: 'is in use', EACCES: 'is reserved' }[error.code ?? ''];
    throw cause ? new InputError(`port ${port} ${cause}; choose another, or leave out --port`) : error;
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?${HTTP.tokenKey}=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}

function reply(
  response: ServerResponse,
  status: number,
  body: string | Buffer,
  type = 'text/plain; charset=utf-8',
) {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': type }).end(body);
}

async function answerCall(workstation: Workstation, request: IncomingMessage, response: ServerResponse) {
  const length = Number(request.headers['content-length']);
  if (Number.isNaN(length)) return reply(response, 411, 'A call must state its length.');
  if (length > MAX_CALL_BYTES) return reply(response, 413, 'This is more than Leadline takes in one call.');
  const body = Buffer.concat(await request.toArray()).toString();
  reply(response, 200, await workstation.answer(body), 'application/json');
}

function streamEvents(workstation: Workstation, response: ServerResponse): void {
  response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'text/event-stream' }).write(':\n\n');
  const unsubscribe = workstation.subscribe((event) => response.write(`data: ${JSON.stringify(event)}\n\n`));
  response.on('close', unsubscribe);
}

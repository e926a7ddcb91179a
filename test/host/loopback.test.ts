import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startWorkstation, type Served } from '../support/workstation';

let served: Served, url: URL;
beforeAll(async () => {
  served = await startWorkstation();
  url = new URL(served.url);
});
afterAll(() => served.stop());

const CREATE = JSON.stringify({ method: 'studies.create', params: { from: { text: 'name: intruder' } } });

/** Always connects to the test's own server, whatever the headers say, and sends the path as it is written. */
function send(path: string, headers = {}, body?: string) {
  return new Promise<{ status; headers; body }>((resolve, reject) => {
    const options = {
      host: url.hostname,
      port: url.port,
      path,
      headers,
      method: body ? 'POST' : 'GET',
      agent: false,
    };
    request(options, async (reply) =>
      resolve({ status: reply.statusCode, headers: reply.headers, body: await text(reply) }),
    )
      .on('error', reject)
      .end(body);
  });
}

test('it serves the page on loopback, under a policy that allows no inline or evaluated script', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  const page = await send(`/${url.search}`);
  expect(page).toMatchObject({ status: 200, body: expect.stringContaining('<title>Leadline') });
  expect(page.headers['content-security-policy']).toContain("script-src 'self';");
  expect(page.headers['referrer-policy']).toBe('no-referrer');
  expect(Object.keys(page.headers).filter((name) => name.startsWith('access-control'))).toEqual([]);
  expect((await send(`/${url.search}`, { host: `localhost:${url.port}` })).status).toBe(200);
});

test('a missing or wrong token is refused', async () => {
  for (const query of ['', '?token=', url.search.slice(0, -1), `${url.search}0`]) {
    for (const path of ['/', '/index.html', '/api/events', '/assets/../index.html']) {
      expect((await send(path + query)).status).toBe(401);
    }
    expect((await send(`/api/call${query}`, {}, CREATE)).status).toBe(401);
  }
  expect(await served.call('studies.list', {})).toEqual([]);
});

test('a foreign Origin or Host is refused, even with the token', async () => {
  const origins = ['http://example.invalid', 'null', 'http://127.0.0.1:1', `https://${url.host}`];
  const hosts = [`example.invalid:${url.port}`, `127.0.0.1.example.invalid:${url.port}`, '127.0.0.1'];
  for (const headers of [...origins.map((origin) => ({ origin })), ...hosts.map((host) => ({ host }))]) {
    expect((await send(`/api/call${url.search}`, headers, CREATE)).status).toBe(403);
    expect((await send(`/${url.search}`, headers)).status).toBe(403);
  }
  expect(await served.call('studies.list', {})).toEqual([]);
});

test.each([
  '/../main/cli.js',
  '/assets/../../../package.json',
  '/assets/..%2f..%2fmain%2fcli.js',
  '/assets/%2e%2e/%2e%2e/main/cli.js',
  '/assets/..\\..\\main\\cli.js',
  '/assets/',
  '/.built-from',
  '//package.json',
  '/%00',
  '/%',
])('%s is not one of its files', async (path) => {
  expect((await send(path + url.search)).status).toBe(404);
});

test('a call that is malformed is a failure, and one that is too large is not read', async () => {
  for (const body of [
    '{',
    'null',
    '{"method":"constructor"}',
    '{"method":"studies.open","params":{"study":-1}}',
  ]) {
    const reply = await send(`/api/call${url.search}`, {}, body);
    expect(JSON.parse(reply.body)).toMatchObject({ ok: false, failure: { kind: 'input' } });
  }
  expect((await send(`/api/call${url.search}`)).status).toBe(405);
  expect((await send(`/api/call${url.search}`, { 'content-length': 1e10 }, '{}')).status).toBe(413);
});

test('a study cannot make it read a file from the disk', async () => {
  const source = `glider: { mass: 1, area: 1, aero: { table: ${JSON.stringify(served.library)} } }`;
  const { id: study } = await served.call('studies.create', { from: { text: source } });
  expect((await served.call('studies.check', { study })).missingFiles).toEqual([served.library]);
  const read = await served.outcome('files.get', { study, name: served.library });
  const example = await served.outcome('studies.create', { from: { example: '../examples/zermelo' } });
  expect([read, example]).toMatchObject([{ failure: { kind: 'not-found' } }, { failure: { kind: 'input' } }]);
});

test('each launch has its own token', async () => {
  await served.restart();
  const stale = url.search;
  url = new URL(served.url);
  expect((await send(`/${stale}`)).status).toBe(401);
});

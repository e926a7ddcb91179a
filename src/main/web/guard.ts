import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { HTTP } from '../../shared/api/wire';
import { sha256 } from '../digest';

export const LOOPBACK = '127.0.0.1';

/** Why a request is refused, if it is. */
export function refusal(
  request: IncomingMessage,
  url: URL,
  token: string,
): [status: number, reason: string] | undefined {
  const { host, origin } = request.headers;
  // Another site can point its own name at this machine, but cannot change the name that the browser sends.
  const ours = [LOOPBACK, 'localhost'].map(
    (name) => new URL(`http://${name}:${request.socket.localPort}`).host,
  );
  if (host === undefined || !ours.includes(host)) return [403, 'This is not the address of Leadline.'];
  if (origin !== undefined && origin !== `http://${host}`) return [403, 'Other sites may not use Leadline.'];
  // The page's scripts and styles are the same for everyone, and the browser asks for them with no token.
  if (url.pathname.startsWith('/assets/')) return undefined;
  const digest = (text: string) => Buffer.from(sha256(text));
  if (timingSafeEqual(digest(url.searchParams.get(HTTP.tokenKey) ?? ''), digest(token))) return undefined;
  return [
    401,
    'Open the whole address that Leadline printed when it started. Its token changes at each start.',
  ];
}

import { protocol } from 'electron';
import { PageFiles, SECURITY_HEADERS } from '../page';

const SCHEME = 'leadline';
const HOST = 'app';
export const PAGE_URL = `${SCHEME}://${HOST}/index.html`;

/** Must come before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** Compares the parts, since Node's URL gives every custom scheme the origin "null". */
export function isOurs(address: string): boolean {
  const url = URL.parse(address);
  return url?.protocol === `${SCHEME}:` && url.host === HOST;
}

export function servePage(): void {
  const page = new PageFiles();
  protocol.handle(SCHEME, async ({ url }) => {
    const file = isOurs(url) ? await page.find(new URL(url).pathname) : undefined;
    if (!file) return new Response(null, { status: 404 });
    return new Response(file.bytes, { headers: { ...SECURITY_HEADERS, 'Content-Type': file.type } });
  });
}

import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { installedPath } from './installation';

/** Styles can be inline, as the editor and the charts' tooltips need. Scripts cannot, and nothing is evaluated. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'Content-Security-Policy': POLICY,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.woff2', 'font/woff2'],
]);

/** The built page, for either host. A request only ever picks from a list, so it cannot reach another file. */
export class PageFiles {
  private readonly paths: Map<string, string>;

  constructor(folder = installedPath('out/renderer')) {
    const assets = readdirSync(join(folder, 'assets')).map((name) => `assets/${name}`);
    this.paths = new Map(['index.html', ...assets].map((name) => [`/${name}`, join(folder, name)]));
    this.paths.set('/', join(folder, 'index.html'));
  }

  async find(pathname: string): Promise<{ type: string; bytes: Buffer<ArrayBuffer> } | undefined> {
    const path = this.paths.get(pathname);
    if (path === undefined) return undefined;
    return { type: TYPES.get(extname(path)) ?? 'application/octet-stream', bytes: await readFile(path) };
  }
}

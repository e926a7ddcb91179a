import type { FileData } from '../../shared/api/requests';
import { MAX_FILE_BYTES } from '../../shared/api/wire';
import { InputError } from '../../shared/problems';

export function checkTransferSize(name: string, bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw new InputError(`"${name}" is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`);
}

export function bytesOf({ name, base64 }: FileData): Buffer {
  const size = Buffer.byteLength(base64, 'base64');
  checkTransferSize(name, size);
  const bytes = Buffer.from(base64, 'base64');
  // Node skips what is not base64, and the file would silently be another.
  if (bytes.length !== size) throw new InputError(`"${name}" did not arrive whole; try again`);
  return bytes;
}

export function fileData(name: string, content: string | Uint8Array): FileData {
  return { name, base64: Buffer.from(content).toString('base64') };
}

/** The last part of a path, whichever system wrote it. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** A file name made from a user's text, which every system accepts and which leads to no other folder. */
export function safeFileName(title: string, extension: string, longest = 60): string {
  const stem = [...title.replace(/[^\p{L}\p{M}\p{N} _.,()+-]+/gu, ' ').replace(/ +/g, ' ')]
    .slice(0, longest)
    .join('')
    .replace(/^[ .+-]+|[ .]+$/g, '');
  const isReserved = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(stem);
  return `${stem === '' || isReserved ? `study ${stem}`.trim() : stem}.${extension}`;
}

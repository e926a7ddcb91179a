import type { FileData } from '../../shared/api/requests';
import { MAX_FILE_BYTES } from '../../shared/api/wire';
import { desktop, unwrap } from './client';

export function encodeFile(name: string, content: Blob): Promise<FileData> {
  return new Promise((resolve, reject) => {
    if (content.size > MAX_FILE_BYTES)
      throw new Error(`${name} is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB.`);
    const reader = new FileReader();
    reader.onload = () => resolve({ name, base64: String(reader.result).split(';base64,')[1] ?? '' });
    reader.onerror = () => reject(new Error(`${name} could not be read.`));
    reader.readAsDataURL(content);
  });
}

export const readFile = (file: File) => encodeFile(file.name, file);

/** Asks the user for files. The list is empty if they cancel. */
export function chooseFiles(multiple = false): Promise<FileData[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  return new Promise((resolve) => {
    input.onchange = () => resolve(Promise.all([...(input.files ?? [])].map(readFile)));
    input.oncancel = () => resolve([]);
    input.click();
  });
}

/** False if the user cancels. */
export async function saveFile(file: FileData): Promise<boolean> {
  if (desktop) return unwrap(await desktop.saveFile(file));
  const bytes = Uint8Array.from(atob(file.base64), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return true;
}

import type { DesktopBridge } from '../../shared/api/bridge';
import type { Method, Params } from '../../shared/api/requests';
import type { ApiEvent, Responses } from '../../shared/api/responses';
import { HTTP, type Failure, type Outcome } from '../../shared/api/wire';

/** Absent in a browser. */
export const desktop = (window as { leadline?: DesktopBridge }).leadline;

export class ApiError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function unwrap<Value>(outcome: Outcome<Value>): Value {
  if (outcome.ok) return outcome.value;
  throw new ApiError(outcome.failure);
}

async function post(body: string): Promise<string> {
  const request = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body };
  const response = await fetch(HTTP.callPath + location.search, request).catch(() => {
    throw new Error('Leadline is not answering. Start it again, and open the address that it prints.');
  });
  const text = await response.text();
  if (response.headers.get('Content-Type')?.includes('json')) return text;
  throw new Error(text || `Leadline refused the request (${response.status}).`);
}

export async function call<M extends Method>(method: M, params: Params<M>): Promise<Responses[M]> {
  const body = JSON.stringify({ method, params });
  return unwrap(JSON.parse(await (desktop ? desktop.call(body) : post(body))));
}

const listeners: ((event: ApiEvent) => void)[] = [];

export function onEvent(listener: (event: ApiEvent) => void): void {
  listeners.push(listener);
}

/** Starts listening. `catchUp` is called whenever events may have been missed. */
export function connect(catchUp: () => void): void {
  const deliver = (text: string) => {
    const event = JSON.parse(text) as ApiEvent;
    for (const listener of listeners) listener(event);
  };
  if (desktop) return desktop.onEvent(deliver);
  const source = new EventSource(HTTP.eventsPath + location.search);
  source.onmessage = ({ data }) => deliver(data);
  source.onopen = catchUp;
}

// Requests to the server.
import type { FrameHeader, FrameRequest, PartName, Pixel, Point } from './protocol.js';

export interface Frame extends FrameHeader {
  /** Each part of that name. */
  words(name: PartName): Uint32Array<ArrayBuffer>[];
}

/** Gives nothing where the server has dropped the request for a newer one, as from another tab. */
async function post(path: string, body: object): Promise<Response | undefined> {
  const response = await fetch(path, { method: 'POST', body: JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
  return response.status === 204 ? undefined : response;
}

/** New memory for every frame would cost more than its journey. */
let received = new Uint8Array(0);

async function receive(response: Response): Promise<ArrayBuffer> {
  const length = Number(response.headers.get('Content-Length'));
  if (received.length < length) received = new Uint8Array(2 * length);
  const reader = response.body!.getReader();
  for (let at = 0; ;) {
    const { value } = await reader.read();
    if (!value) return received.buffer;
    received.set(value, at);
    at += value.length;
  }
}

/** The frame's pictures last until the next is fetched. */
export async function fetchFrame(request: FrameRequest): Promise<Frame | undefined> {
  const response = await post('frame', request);
  if (!response) return undefined;
  const bytes = await receive(response);
  const length = new DataView(bytes).getUint32(0, true);
  const text = new TextDecoder().decode(new Uint8Array(bytes, 4, length));
  const header = JSON.parse(text) as FrameHeader;
  let end = 4 + length;
  const parts = header.parts.map(([name, size]) => {
    const words = new Uint32Array(bytes, end, size / 4);
    end += size;
    return { name, words: name === 'before' || name === 'after' ? words : words.slice() };
  });
  const words: Frame['words'] = (name) =>
    parts.flatMap((part) => (part.name === name ? [part.words] : []));
  return { ...header, words };
}

export async function fetchPixel(point: Point): Promise<Pixel | undefined> {
  return (await (await post('pixel', point))?.json()) as Pixel | undefined;
}

/** Runs `work` once at a time. However often it is asked for meanwhile, it runs once more. */
export function coalesced(work: () => Promise<void>): () => void {
  let [isBusy, isWanted] = [false, false];
  const run = (): void => {
    isWanted = isBusy;
    if (isBusy) return;
    isBusy = true;
    void work().finally(() => {
      isBusy = false;
      if (isWanted) run();
    });
  };
  return run;
}

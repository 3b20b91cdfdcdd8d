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

export async function fetchFrame(request: FrameRequest): Promise<Frame | undefined> {
  const bytes = await (await post('frame', request))?.arrayBuffer();
  if (!bytes) return undefined;
  const length = new DataView(bytes).getUint32(0, true);
  const text = new TextDecoder().decode(new Uint8Array(bytes, 4, length));
  const header = JSON.parse(text) as FrameHeader;
  let end = 4 + length;
  const parts = header.parts.map(([name, size]) => {
    const words = new Uint32Array(bytes, end, size / 4);
    end += size;
    return { name, words };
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

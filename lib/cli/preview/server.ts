// Serves the page and its frames, to this machine's browser alone.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { OpenCLError } from '../../index';
import { checkOneOf } from '../../base/options';
import { checkInteger, checkRecord, checkString } from '../../base/validate';
import type { FrameRequest } from './page/protocol';
import type { Session } from './session';

type Route = (request: IncomingMessage, response: ServerResponse) => Promise<void> | void;

const LOOPBACK = '127.0.0.1';
const TOKEN_BYTES = 16;
const MAX_BODY_BYTES = 2 ** 20;
const MAX_HALVINGS = 14;
const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
};
const HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

function answer(response: ServerResponse, status: number, body = '', type = 'text/plain'): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
}

/** The page's files are read now, so that no request ever names a path. */
function pageRoutes(): [string, Route][] {
  const folder = join(__dirname, 'page');
  return readdirSync(folder).flatMap((name): [string, Route][] => {
    const type = TYPES[extname(name)];
    if (!type) return [];
    const body = readFileSync(join(folder, name), 'utf8');
    return [[`GET ${name.replace('index.html', '')}`, (_, to) => answer(to, 200, body, type)]];
  });
}

async function bodyOf(request: IncomingMessage): Promise<Record<string, unknown>> {
  checkInteger('Content-Length', Number(request.headers['content-length']), 0, MAX_BODY_BYTES);
  return checkRecord('body', JSON.parse(await text(request)));
}

function checkFrameRequest(body: Record<string, unknown>): FrameRequest {
  const values = checkRecord('values', body.values ?? {});
  for (const [name, value] of Object.entries(values)) checkString(name, value);
  return {
    frame: checkInteger('frame', body.frame, 0),
    halvings: checkInteger('halvings', body.halvings ?? 0, 0, MAX_HALVINGS),
    values: values as Record<string, string>,
    scope: checkOneOf('scope', ['luma', 'rgb', 'ycbcr'] as const, body.scope ?? 'luma'),
    hasBefore:
      body.hasBefore === undefined ? undefined : checkInteger('hasBefore', body.hasBefore, 0),
  };
}

function sessionRoutes(session: Session): [string, Route][] {
  const events: Route = (_, response) => {
    const send = (): void => void response.write(`data: ${JSON.stringify(session.state)}\n\n`);
    response.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' });
    response.once('close', () => session.off('state', send));
    session.on('state', send);
    send();
  };
  const frame: Route = async (request, response) => {
    const made = await session.frame(checkFrameRequest(await bodyOf(request)));
    if (!made) return answer(response, 204);
    // Spaces bring the parts to whole words.
    const json = JSON.stringify(made.header);
    const header = Buffer.alloc(4 + 4 * Math.ceil(Buffer.byteLength(json) / 4), ' ');
    header.write(json, header.writeUInt32LE(header.length - 4));
    const parts = made.parts.map(
      ([, part]) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength),
    );
    const length = parts.reduce((sum, part) => sum + part.length, header.length);
    response.writeHead(200, {
      ...HEADERS,
      'Content-Type': 'application/octet-stream',
      'Content-Length': length,
    });
    for (const part of [header, ...parts]) response.write(part);
    response.end();
  };
  const pixel: Route = async (request, response) => {
    const found = await session.pixel(await bodyOf(request));
    answer(response, found ? 200 : 204, found && JSON.stringify(found), 'application/json');
  };
  return Object.entries({ 'GET events': events, 'POST frame': frame, 'POST pixel': pixel });
}

/** Another site can reach loopback through a browser, by its own name or from its own page. */
function isFromThePage({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const hosts = [LOOPBACK, 'localhost'].map(
    (name) => new URL(`http://${name}:${socket.localPort}`).host,
  );
  return hosts.includes(host ?? '') && (origin === undefined || origin === `http://${host}`);
}

export async function serve(
  session: Session,
  port: number,
): Promise<{ url: string; close(): void }> {
  const prefix = Buffer.from(`/${randomBytes(TOKEN_BYTES).toString('hex')}/`);
  const routes = new Map([...pageRoutes(), ...sessionRoutes(session)]);
  const handle: Route = async (request, response) => {
    const path = request.url!.split('?')[0]!;
    const start = Buffer.from(path).subarray(0, prefix.length);
    const hasToken = start.length === prefix.length && timingSafeEqual(start, prefix);
    if (!hasToken || !isFromThePage(request))
      return answer(response, 403, 'Open the whole address that nodencl preview printed.');
    const route = routes.get(`${request.method} ${path.slice(prefix.length)}`);
    try {
      await (route ? route(request, response) : answer(response, 404, 'Not found'));
    } catch (error) {
      if (response.headersSent) response.destroy();
      else answer(response, 422, (error as Error).message);
    }
  };
  const server = createServer((request, response) => void handle(request, response));
  // Each open page listens.
  session.setMaxListeners(0);
  await once(server.listen(port, LOOPBACK), 'listening').catch(
    ({ code }: NodeJS.ErrnoException) => {
      throw OpenCLError.invalidArgument('--port', `one that is free to use (${code})`, port);
    },
  );
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${prefix.toString()}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

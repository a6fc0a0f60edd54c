/** The IDE behind a loopback server, for machines without Electron. Its address holds a secret, and only its own page may connect. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import * as z from 'zod';
import { Application } from './application';
import { findAsset } from './assets';
import { WindowServices } from './services';

const envelope = z.object({ id: z.int(), name: z.string(), params: z.unknown() });

function serve(application: Application, socket: WebSocket, target: string | null): void {
  const send = (message: object) => socket.send(JSON.stringify(message));
  const services = new WindowServices(application, { kind: 'browser', send: (event) => send({ event }) });
  if (target) services.show(target);
  socket.on('message', (data) => {
    try {
      const { id, name, params } = envelope.parse(JSON.parse(String(data)));
      void services.handle(name, params).then((reply) => send({ id, reply }));
    } catch {
      socket.close(1007, 'Malformed request');
    }
  });
  socket.on('error', () => socket.terminate());
  socket.on('close', () => services.dispose(false));
}

export async function startBrowserHost(
  distribution: string,
  target: string | null,
): Promise<{ readonly url: string; close(): void }> {
  const application = new Application(distribution);
  const token = randomBytes(24).toString('hex');
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const authority = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const origin = `http://${authority}`;

  /** What a request asks for, or null if it must be refused. The `Host` test defeats names that resolve to loopback. */
  const admitted = ({ url = '', headers }: IncomingMessage): string | null => {
    const [, given = '', name = ''] = /^\/([^/]*)\/([^?]*)/.exec(url) ?? [];
    const secret = Buffer.from(given);
    const hasToken = secret.length === token.length && timingSafeEqual(secret, Buffer.from(token));
    return hasToken && headers.host === authority && (headers.origin ?? origin) === origin ? name : null;
  };

  server.on('request', (request, response) => {
    const name = admitted(request);
    const asset = name === null || request.method !== 'GET' ? null : findAsset(distribution, name, `ws://${authority}`);
    if (asset) response.writeHead(200, asset.headers).end(asset.body);
    else
      response
        .writeHead(name === null ? 403 : 404, { 'Content-Type': 'text/plain' })
        .end(name === null ? 'Open the address that Bantam printed.\n' : 'Not found.\n');
  });

  const sockets = new WebSocketServer({ noServer: true });
  let unopened = target;
  server.on('upgrade', (request, connection, head) => {
    connection.on('error', () => connection.destroy());
    if (admitted(request) !== 'socket' || request.headers.origin !== origin)
      return void connection.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    sockets.handleUpgrade(request, connection, head, (socket) => {
      serve(application, socket, unopened);
      unopened = null;
    });
  });

  return {
    url: `${origin}/${token}/`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}

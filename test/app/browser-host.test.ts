/** The loopback server: whom it lets in, and what it makes of bad requests. */
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { startServer } from './ide';

const folder = mkdtempSync(join(tmpdir(), 'bantam-'));
const { server, url, output } = await startServer({ BANTAM_CONFIG: folder, ELECTRON_OVERRIDE_DIST_PATH: folder }, []);
const { origin, hostname } = new URL(url);

afterAll(() => {
  server.kill();
  rmSync(folder, { recursive: true });
});

const statusOf = (address: string, headers = {}) =>
  new Promise((resolve) => get(address, { headers }, (response) => resolve(response.resume().statusCode)));
const connect = (address: string, from?: string) =>
  new WebSocket(`${address.replace('http', 'ws')}socket`, { origin: from });

test('it stands in for a missing Electron, after one line that says why', () => {
  expect(output).toMatch(/^Electron is not available: .+\nBantam is at /);
  expect(hostname).toBe('127.0.0.1');
});

test('it serves only its own files, to those who have the token', async () => {
  expect(await statusOf(url)).toBe(200);
  expect(await statusOf(`${origin}/`)).toBe(403);
  expect(await statusOf(`${origin}/${'0'.repeat(48)}/index.js`)).toBe(403);
  expect(await statusOf(url, { Origin: 'http://other.invalid' })).toBe(403);
  expect(await statusOf(url, { Host: 'other.invalid' })).toBe(403);
  expect(await statusOf(`${url}..%2Fbantam.js`)).toBe(404);
});

test.each([
  ['without the token', `${origin}/wrong/`, origin],
  ['from another origin', url, 'http://other.invalid'],
  ['from no origin', url, undefined],
])('a socket %s is refused', async (_, address, from) => {
  await expect(once(connect(address, from), 'open')).rejects.toThrow('403');
});

test('a malformed request gets an error, and the server goes on', async () => {
  const socket = connect(url, origin);
  await once(socket, 'open');
  const reply = async (name: string, params: unknown) => {
    socket.send(JSON.stringify({ id: 1, name, params }));
    return JSON.parse(String((await once(socket, 'message'))[0])).reply;
  };
  expect(await reply('constructor', null)).toEqual({ error: 'Unknown request.' });
  expect((await reply('readFile', { path: 3 })).error).toMatch(/^Malformed request readFile/);
  expect(await reply('interrupt', { document: 9 })).toEqual({ error: 'That document is not open.' });
  socket.send('{');
  expect((await once(socket, 'close'))[0]).toBe(1007);
  expect(await statusOf(url)).toBe(200);
});

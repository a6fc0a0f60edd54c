/** A window's services with real checker threads from dist/, and no page. */
import * as fs from 'node:fs';
import * as path from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { Application } from '../../main/app/application';
import { WindowServices } from '../../main/app/services';
import type { Params, Progress, RequestName, Result, WindowEvent } from '../../preload/protocol';
import { folderWith, type Files } from '../support/files';

export const PATIENCE = { timeout: 100_000, interval: 20 };

/** The files' names start from a scratch folder, which also holds the profile. */
export function windowOn(
  files: Files,
  { mode = 'continuous', distribution = path.resolve('dist'), ownCache = false } = {},
) {
  const root = folderWith({ ...files, 'profile/settings.json': JSON.stringify({ version: 1, mode }) });
  const at = (name: string) => path.join(root, name);
  vi.stubEnv('BANTAM_CONFIG', at('profile'));
  if (ownCache) vi.stubEnv('BANTAM_CACHE', at('cache'));
  const events: WindowEvent[] = [];
  const services = new WindowServices(new Application(distribution), {
    kind: 'browser',
    send: (event) => events.push(event),
  });
  onTestFinished(() => {
    services.dispose(false);
    vi.unstubAllEnvs();
  });

  async function request<N extends RequestName>(name: N, params: Params<N>): Promise<Result<N>> {
    const reply = await services.handle(name, params);
    if ('error' in reply) throw new Error(reply.error);
    return reply.result as Result<N>;
  }
  const latest = (): Progress | undefined =>
    events.flatMap((event) => (event.kind === 'progress' ? [event.progress] : [])).at(-1);

  /** As document 1, in place of any other. */
  async function open(name: string) {
    await request('close', { document: 1 });
    events.length = 0;
    return request('open', { document: 1, path: at(name), text: fs.readFileSync(at(name), 'utf8'), version: 0 });
  }

  /** The messages of the errors, once checking has come to rest. */
  async function errors(): Promise<string[]> {
    const isSettled = () => services.documents.get(1)!.primary().isCurrent && latest()?.busy === false;
    await expect.poll(isSettled, PATIENCE).toBe(true);
    return latest()!.diagnostics.flatMap(({ severity, message }) => (severity === 'error' ? [message] : []));
  }

  const notices = () => events.flatMap((event) => (event.kind === 'notice' ? [event.text] : []));
  return { at, services, events, request, latest, open, errors, notices };
}

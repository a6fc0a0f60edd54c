/** Drives the built IDE through Playwright, in either host, on a temporary folder and profile. */
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { _electron, chromium, type Browser, type ElectronApplication, type Page } from 'playwright-core';
import { afterAll, afterEach, describe, expect, inject } from 'vitest';

export type Host = 'electron' | 'browser';
type Files = Record<string, string | Uint8Array>;

declare module 'vitest' {
  interface ProvidedContext {
    /** Null for a host that is wanted and missing. */
    binaries: Partial<Record<Host, string | null>>;
    /** When Electron's binary is that of a packaged app: the app's folder, and the one in which it was made. */
    packaged: { readonly folder: string; readonly output: string } | null;
  }
}

export const PATIENCE = { timeout: 60_000, interval: 50 };

/** Runs `bantam --browser`, and gives the address that it prints. */
export async function startServer(
  env: NodeJS.ProcessEnv,
  args: string[],
): Promise<{ server: ChildProcess; url: string; output: string }> {
  const server = spawn(process.execPath, [path.resolve('dist/bantam.js'), ...args], {
    env: { ...process.env, ...env, BROWSER: 'none' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  for await (const data of server.stdout.iterator({ destroyOnReturn: false })) {
    const url = /http:\S+(?=\s)/.exec((output += data))?.[0];
    if (url) return { server, url, output };
  }
  throw new Error(`The browser host did not start: ${output}`);
}

let browser: Promise<Browser> | null = null;

export class Ide {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'bantam-')));
  /** Uncaught exceptions and breaches of the content security policy. */
  readonly faults: string[] = [];
  page!: Page;
  electron: ElectronApplication | null = null;
  private server: ChildProcess | null = null;

  constructor(readonly host: Host) {}

  path(name: string): string {
    return path.join(this.root, 'work', name);
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), 'utf-8');
  }

  configure(settings: object): void {
    this.write({ '../profile/settings.json': JSON.stringify({ version: 1, prefersSmallLibrary: true, ...settings }) });
  }

  get environment(): Record<string, string> {
    return {
      ...process.env,
      BANTAM_CACHE: path.resolve('test-results/cache'),
      BANTAM_CONFIG: path.join(this.root, 'profile'),
    };
  }

  /** Of Electron's binary. A packaged app takes a path as a desktop gives it. */
  argumentsFor(target?: string): string[] {
    const paths = target ? [this.path(target)] : [];
    if (inject('packaged')) return ['--no-sandbox', ...paths];
    return [path.resolve('dist/electron.js'), '--no-sandbox', ...paths.map((file) => `--open=${file}`)];
  }

  async launch(target?: string, variables = {}): Promise<void> {
    const env = { ...this.environment, ...variables };
    const executablePath = inject('binaries')[this.host]!;
    if (this.host === 'electron') {
      this.electron = await _electron.launch({
        executablePath,
        args: this.argumentsFor(target),
        env,
        timeout: PATIENCE.timeout,
      });
      this.page = await this.electron.firstWindow();
    } else
      this.page = await (
        await (browser ??= chromium.launch({ executablePath }))
      ).newPage({ viewport: { width: 1360, height: 860 } });
    this.page.on('pageerror', ({ message }) => this.faults.push(message));
    // Chromium itself makes styled spans when it replaces coloured text; the policy refuses them, and the editor redraws.
    const isHarmless = (text: string) => /(Applying|apply) inline style/.test(text);
    this.page.on(
      'console',
      (message) => message.type() === 'error' && !isHarmless(message.text()) && this.faults.push(message.text()),
    );
    if (this.host === 'browser') {
      const { server, url } = await startServer(env, ['--browser', ...(target ? [this.path(target)] : [])]);
      this.server = server;
      await this.page.goto(url);
    }
    await this.page.locator('.cm-focused, .start').waitFor();
    if (target?.endsWith('.v')) await this.shows('status', /^(?!Starting|Compiling|Checking)./);
  }

  /** Some versions of Electron give Playwright no usable handle on their API, so the main module supplies it. */
  async inMainProcess<T, R>(action: (api: typeof import('electron'), data: T) => R, data?: T): Promise<Awaited<R>> {
    return (await this.electron?.evaluate(
      `(${action})(process.mainModule?.require('electron') ?? require('electron'), ${JSON.stringify(data)})`,
    )) as Awaited<R>;
  }

  /** As `kill -9`: nothing gets the chance to save or to ask. */
  async kill(): Promise<void> {
    const child = this.electron?.process() ?? this.server;
    if (child && child.exitCode === null && child.signalCode === null) {
      const exited = once(child, 'exit');
      // Playwright gives Electron a process group of its own.
      if (this.electron && process.platform !== 'win32') process.kill(-child.pid!, 'SIGKILL');
      else child.kill('SIGKILL');
      await exited;
    }
    if (this.server) await this.page.context().close();
    this.electron = this.server = null;
  }

  /** As the user would, with this answer if Electron asks about unsaved text. */
  async quit(answer?: string): Promise<void> {
    if (this.electron) {
      const exited = once(this.electron.process(), 'exit');
      await this.inMainProcess(({ app }) => void setTimeout(() => app.quit()));
      if (answer)
        await this.page
          .getByRole('button', { name: answer, exact: true })
          .evaluate((button: HTMLElement) => void setTimeout(() => button.click(), 50));
      await exited;
    }
    if (this.server) {
      await this.page.context().close();
      this.server.kill();
      await once(this.server, 'exit');
    }
    this.electron = this.server = null;
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text: string): Promise<void> {
    return this.page.keyboard.type(text);
  }

  /** Goes on in the window that the action opens. */
  async switchWindow(action: () => Promise<unknown>): Promise<void> {
    const opened = this.electron ? this.electron.waitForEvent('window') : this.page.context().waitForEvent('page');
    await action();
    this.page = await opened;
    await this.page.locator('.cm-focused, .start').waitFor();
  }

  /** Runs a command from the palette. */
  async command(label: string): Promise<void> {
    await this.press('F1');
    await this.page.getByRole('combobox', { name: 'Commands' }).fill(label);
    await this.press('Enter');
  }

  /** Clicks a menu item: a native one in Electron. */
  async menu(menu: string, label: string): Promise<void> {
    if (this.electron) {
      await this.inMainProcess(
        ({ Menu }, names) => {
          const { submenu } = Menu.getApplicationMenu()!.items.find((item) => item.label === names.menu)!;
          submenu!.items.find((item) => item.label === names.label)!.click();
        },
        { menu, label },
      );
      return;
    }
    await this.page.getByRole('navigation').getByRole('button', { name: menu }).click();
    await this.page.getByRole('menu').getByLabel(label, { exact: true }).click();
  }

  /** Presses a key that asks for a path, and answers. Electron's dialog is the system's, so it is replaced. */
  async choose(key: string, name: string): Promise<void> {
    await this.inMainProcess(({ dialog }, filePath) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, this.path(name));
    await this.press(key);
    if (this.electron) return;
    await this.page.getByRole('combobox').fill(this.path(name));
    await this.press('Enter');
  }

  /** Selects the first occurrence of the text, as a user would find it. */
  async select(text: string): Promise<void> {
    await this.press('Control+f');
    await this.page.getByRole('textbox', { name: 'Find' }).fill('');
    await this.page.locator('.cm-content').focus();
    await this.press('Control+a', 'ArrowLeft', 'Control+f');
    await this.page.getByRole('textbox', { name: 'Find' }).fill('');
    await this.type(text);
    await this.press('Enter', 'Escape');
  }

  async replace(text: string, replacement: string): Promise<void> {
    await this.select(text);
    await this.page.keyboard.insertText(replacement);
  }

  /** Puts the cursor after the first occurrence of the text. */
  async goAfter(text: string): Promise<void> {
    await this.select(text);
    await this.press('ArrowRight');
  }

  async textOf(part: string): Promise<string> {
    const selectors: Record<string, string> = {
      status: '.status',
      goals: '.goals .scroll',
      panel: '[role=tabpanel]',
      editor: '.cm-line',
      underlined: '.cm-lintRange-error',
      tab: '.tab.current',
      notice: '.notices',
    };
    const texts = await this.page.locator(selectors[part] ?? part).allInnerTexts();
    return texts.map((text) => text.replace(/^\n$/, '')).join('\n');
  }

  /** Waits until a named part of the window, or what a selector matches, has this text. White space is flattened for a string. */
  async shows(part: string, wanted: string | RegExp): Promise<void> {
    if (typeof wanted !== 'string') await expect.poll(() => this.textOf(part), PATIENCE).toMatch(wanted);
    else await expect.poll(async () => (await this.textOf(part)).replace(/\s+/g, ' '), PATIENCE).toContain(wanted);
  }

  async hasSaved(name: string, text: string): Promise<void> {
    await expect.poll(() => this.read(name), PATIENCE).toBe(text);
  }
}

type Tests = (open: (files: Files, settings?: object) => Promise<Ide>) => void;

/** Declares the same tests for each host. `open` writes the files and starts the IDE on the first. */
export function onBothHosts(tests: Tests): void {
  onHost('browser', tests);
  onHost('electron', tests);
}

export function onHost(host: Host, tests: Tests): void {
  const binary = inject('binaries')[host];
  if (binary === undefined) return;
  describe.skipIf(!binary)(host, () => {
    const running: Ide[] = [];
    afterAll(async () => {
      await (await browser)?.close();
      browser = null;
    });
    afterEach(async () => {
      for (const ide of running.splice(0)) {
        await ide.kill();
        fs.rmSync(ide.root, { recursive: true, force: true, maxRetries: 3 });
        expect(ide.faults).toEqual([]);
      }
    });
    tests(async (files, settings = {}) => {
      const ide = new Ide(host);
      running.push(ide);
      ide.write(files);
      ide.configure(settings);
      await ide.launch(Object.keys(files)[0]);
      return ide;
    });
  });
}

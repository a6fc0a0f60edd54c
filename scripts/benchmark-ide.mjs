// Measures the IDE on a long file, from key to screen, in the browser host. Build first.
//   node scripts/benchmark-ide.mjs COQLIB [FILE]     FILE is COQLIB/theories/Lists/List.v by default
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { chromium } from 'playwright-core';
import { findBrowser } from '../test/app/hosts.mjs';
import { root } from './bundle-options.mjs';

const [library, source = `${library}/theories/Lists/List.v`] = process.argv.slice(2);
if (!library) {
  console.error('Usage: node scripts/benchmark-ide.mjs COQLIB [FILE]');
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'bantam-'));
const text = `${readFileSync(source, 'utf8')}\nGoal 17 = 17.\ndo 2000000000 idtac.\n`;
const lines = text.split('\n');
const lastGoalLine = lines.length - 2;
const earlyProofLine =
  1 +
  lines.findIndex((line, i) => /^\s*Proof\.$/.test(line) && lines.slice(i, i + 4).some((later) => /Qed\./.test(later)));
writeFileSync(join(folder, 'Benchmark.v'), text);
writeFileSync(join(folder, 'settings.json'), JSON.stringify({ version: 1, library: resolve(library) }));

const server = spawn(process.execPath, [join(root, 'dist/bantam.js'), '--browser', join(folder, 'Benchmark.v')], {
  env: { ...process.env, BANTAM_CONFIG: folder, BROWSER: 'none' },
  stdio: ['ignore', 'pipe', 'inherit'],
});
const url = await new Promise((found) => server.stdout.once('data', (data) => found(/http:\S+/.exec(data)[0])));
const browser = await chromium.launch({ executablePath: findBrowser() });
const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
// Leaving a page with unsaved text asks first.
page.on('dialog', (dialog) => dialog.accept());
page.setDefaultTimeout(1_200_000);

const shown = (selector, pattern) => page.locator(selector, { hasText: pattern }).first().waitFor();
const isIdle = () => shown('.status', /^(Ready|Checked to|All checked|\d+ error)/);

/** Milliseconds from the key to the change of the page after which the element matches; by default, to any change in it. */
async function timeKey(key, selector, pattern = '') {
  await page.evaluate(
    ([selector, pattern]) => {
      const read = () => document.querySelector(selector).textContent;
      const before = read();
      window.measured = new Promise((done) => {
        addEventListener(
          'keydown',
          function onKey({ key, timeStamp }) {
            if (key === 'Alt' || key === 'Control') return;
            removeEventListener('keydown', onKey, true);
            const observer = new MutationObserver(() => {
              if (pattern ? !new RegExp(pattern).test(read()) : read() === before) return;
              observer.disconnect();
              done(performance.now() - timeStamp);
            });
            observer.observe(document.body, { subtree: true, childList: true, characterData: true });
          },
          true,
        );
      });
    },
    [selector, pattern],
  );
  await page.keyboard.press(key);
  return page.evaluate(() => window.measured);
}

async function goToEndOfLine(line) {
  await page.keyboard.press('Control+l');
  await page.locator('.cm-panel input').fill(String(line));
  await page.keyboard.press('Enter');
  await page.keyboard.press('End');
}

/** A new page has new checker threads, which remember nothing. */
async function startAfresh() {
  await page.goto(url);
  await isIdle();
  await goToEndOfLine(lastGoalLine);
}

const percentile = (times, share) => times.sort((a, b) => a - b)[Math.floor(times.length * share)];
const settled = `^Checked to line ${lastGoalLine}$`;

/** Continuous checking takes every sentence in order, on one thread. */
async function timeFullCheck() {
  await startAfresh();
  const started = performance.now();
  await page.getByRole('button', { name: 'Stepping' }).click();
  await shown('.region-running', 'do 2000000000');
  const elapsed = performance.now() - started;
  if (await page.locator('.band-error').count()) throw new Error(`${source} does not check.`);
  await page.getByRole('button', { name: 'Continuous' }).click();
  await isIdle();
  return elapsed;
}

try {
  // The first check may have to compile what the file requires.
  await timeFullCheck();
  const full = await timeFullCheck();

  await startAfresh();
  const lastGoal = await timeKey('Alt+ArrowRight', '.goals', '17 = 17');
  await shown('.status', new RegExp(settled));

  await goToEndOfLine(earlyProofLine);
  await page.keyboard.insertText(' idtac.');
  await goToEndOfLine(lastGoalLine);
  const edit = await timeKey('Alt+ArrowRight', '.status', settled);

  await page.keyboard.press('Alt+ArrowDown');
  await shown('.region-running', 'idtac');
  const interrupt = await timeKey('Control+.', '.status', 'error');

  await startAfresh();
  await goToEndOfLine(earlyProofLine);
  await page.keyboard.press('Alt+ArrowRight');
  await shown('.status', /^Checked to/);
  const steps = [];
  for (let i = 0; i < 150; i++) {
    const goals = await page.locator('.proof-side').textContent();
    const elapsed = await Promise.race([timeKey('Alt+ArrowDown', '.proof-side'), page.waitForTimeout(400)]);
    await isIdle();
    if (elapsed !== undefined && /\d+ of \d+/.test(goals)) steps.push(elapsed);
  }

  await goToEndOfLine(lastGoalLine);
  await page.keyboard.press('Alt+ArrowRight');
  const typing = [];
  for (let i = 0; i < 40; i++) typing.push(await timeKey('Space', '.cm-content'));

  const share = (time) => `${time.toFixed(0)} ms, ${((100 * time) / full).toFixed(1)}% of a full check`;
  console.log(`Full check:                  ${full.toFixed(0)} ms`);
  console.log(`Edit in an early proof:      ${share(edit)} (target: under 5%)`);
  console.log(`Last goal:                   ${share(lastGoal)} (target: under 40%)`);
  console.log(`Median step, key to goals:   ${percentile(steps, 0.5).toFixed(1)} ms (target: under 30 ms)`);
  console.log(`Interrupt:                   ${interrupt.toFixed(0)} ms (target: under 200 ms)`);
  console.log(
    `Typing during a check:       median ${percentile(typing, 0.5).toFixed(1)} ms, 95th percentile ${percentile(typing, 0.95).toFixed(1)} ms`,
  );
} finally {
  await browser.close();
  server.kill();
  server.once('exit', () => rmSync(folder, { recursive: true }));
}

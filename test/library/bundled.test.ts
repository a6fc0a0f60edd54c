import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const ROOT = 'resources/library';
const withoutComments = (text: string) => text.replace(/\(\*[^]*?\*\)/g, '');
const sources = readdirSync(ROOT, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.v'));

test('no file of the bundled library admits a proof or turns a check off', () => {
  expect(sources.length).toBeGreaterThan(100);
  const evading = /\b(Admitted|Admit Obligations|bypass_check|Unset (Guard|Positivity|Universe) Checking)\b/;
  expect(sources.filter((name) => evading.test(withoutComments(readFileSync(`${ROOT}/${name}`, 'utf8'))))).toEqual([]);
});

// Developments in the styles of the usual course books, on the bundled library.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { accepts } from '../support/check';

for (const name of readdirSync(__dirname).filter((file) => file.endsWith('.v')))
  test(name, () => void accepts(readFileSync(join(__dirname, name), 'utf8')), 600_000);

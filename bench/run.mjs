// The benchmarks, as Markdown tables. Build first.
//   npm run bench                      the standard workloads, beside the installed Coq and Elpi
//   npm run bench -- FILE...           these .v or Elpi files instead
//   npm run bench -- library           all of Coq's standard library, beside make -j2
//   npm run bench -- growth [TITLE]    ten times the lemmas, hypotheses, clauses and files
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { measureGrowth } from './growth.mjs';
import { compareFiles, compareLibrary, standardWorkloads } from './reference.mjs';

const args = process.argv.slice(2);
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
if (args[0] === 'library') await compareLibrary();
else if (args[0] === 'growth') await measureGrowth(args[1]);
else await compareFiles(args.length > 0 ? args.map((path) => resolve(path)) : standardWorkloads());

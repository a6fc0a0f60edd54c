/** The entry point of the `bantam` command. */
import { parseArguments, UsageError } from '../host/arguments';
import { build } from './build';
import { check } from './check';
import { printable, write } from './report';

declare const VERSION: string;

const HELP = `Usage:
  bantam [--browser] [FILE or FOLDER]   Open the IDE
  bantam check [FLAGS] FILE.v...        Check files, compiling what they require
  bantam build [FLAGS] [FOLDER]         Check what has changed in a project, in parallel

Flags:
  -Q DIR NAME, -R DIR NAME   Bind a folder to a logical name
  -coqlib DIR                Use the library sources in DIR/theories instead of the bundled library
  -noinit                    Start without the prelude
  -top NAME                  Give the file this logical name
  -w LIST                    Switch warnings on (name), off (-name) or into errors (+name)
  -set OPTION[=VALUE], -unset OPTION, -ri LIBRARY, -re LIBRARY
  -impredicative-set, -type-in-type, -indices-matter
  -time                      Print the time of each sentence
  -j N                       Check up to N files at once
  --keep-going               Admit failed proofs, go on, and report every error
  --no-store                 Do not cache the result for the named files
`;

async function main([command, ...rest]: string[]): Promise<number> {
  if (command === '--help' || command === '-h' || rest.includes('--help')) write(1, HELP);
  else if (command === '--version' || command === '-v') write(1, `Bantam ${VERSION}\n`);
  else if (command === 'check') return check(parseArguments(rest));
  else if (command === 'build') return build(parseArguments(rest));
  else throw new UsageError(`bantam ${command ?? ''} is not supported by this version.`);
  return 0;
}

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    if (!(error instanceof UsageError)) throw error;
    write(2, `Error: ${printable(error.message)}\nSee bantam --help.\n`);
    process.exitCode = 1;
  },
);

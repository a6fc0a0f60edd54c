/** The entry point of the `bantam` command. */
import { launchIde } from '../app/launch';
import { parseArguments, UsageError } from '../host/arguments';
import { build } from './build';
import { check } from './check';
import { elpi } from './elpi-arguments';
import { printable, write } from './report';
import { top } from './top-arguments';

declare const VERSION: string;

const HELP = `Usage:
  bantam [--browser] [FILE or FOLDER]   Open the IDE
  bantam check [FLAGS] FILE.v...        Check files, compiling what they require
  bantam build [FLAGS] [FOLDER]         Check what has changed in a project, in parallel
  bantam top [FLAGS] [-l FILE] [-batch] Read sentences at a prompt, with the debugger at hand
  bantam elpi [-no-tc] [-I DIR] [-D NAME] [--debug] [-test | -exec PRED] FILE... [-- ARGS]
                                        Run an Elpi program, or answer queries about it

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

function ide(args: readonly string[]): Promise<number> {
  const targets = args.filter((arg) => arg !== '--browser');
  const unknown = targets.find((arg) => arg.startsWith('-'));
  if (unknown) throw new UsageError(`Unknown option ${unknown}.`);
  if (targets.length > 1) throw new UsageError(`${targets[0]} is not a command, and the IDE opens one file or folder.`);
  return launchIde({ target: targets[0] ?? null, browser: args.includes('--browser'), distribution: __dirname });
}

async function main([command, ...rest]: string[]): Promise<number> {
  if (command === '--help' || command === '-h' || rest.includes('--help')) write(1, HELP);
  else if (command === '--version' || command === '-v') write(1, `Bantam ${VERSION}\n`);
  else if (command === 'check') return check(parseArguments(rest));
  else if (command === 'build') return build(rest);
  else if (command === 'elpi') return elpi(rest);
  else if (command === 'top') return top(rest);
  else return ide(command === undefined ? [] : [command, ...rest]);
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

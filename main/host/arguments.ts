/** The flags of the command line, which are `coqc`'s. */
import { statSync } from 'node:fs';
import { DEFAULT_FLAGS, type Binding, type Options } from '../checker/library/host';
import { checkerPath } from './node-host';

export class UsageError extends Error {}

export interface Arguments {
  readonly options: Options;
  /** As the user wrote them. */
  readonly targets: readonly string[];
  readonly top: string | null;
  readonly time: boolean;
  readonly store: boolean;
  readonly jobs: number | null;
}

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function existingDirectory(flag: string, directory: string): string {
  if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`${flag}: ${directory} is not a folder.`);
  return checkerPath(directory);
}

/** Flags go into sentences, so only names are let through. */
function words(flag: string, text: string): string {
  if (!/^[\p{L}_][\p{L}\p{N}_']*([. ][\p{L}_][\p{L}\p{N}_']*)*$/u.test(text) || /\. /.test(text))
    throw new UsageError(`${flag}: ${quoted(text)} is not a valid name.`);
  return text;
}

function setSentence(setting: string): string {
  const [name, ...rest] = setting.split('=');
  const value = rest.join('=');
  const option = words('-set', name.trim());
  if (rest.length === 0 || value === 'true') return `Set ${option}.`;
  return value === 'false' ? `Unset ${option}.` : `Set ${option} ${/^-?\d+$/.test(value) ? value : quoted(value)}.`;
}

const REQUIRES = new Map([
  ['-ri', 'Require Import'],
  ['-require-import', 'Require Import'],
  ['-re', 'Require Export'],
  ['-require-export', 'Require Export'],
  ['-require', 'Require'],
]);

/** They concern files that Bantam does not write or read, and OCaml plugins, so they have nothing to act on. */
const WITHOUT_EFFECT = new Map([
  ['-q', 0],
  ['-noglob', 0],
  ['-no-glob', 0],
  ['-I', 1],
  ['-native-compiler', 1],
]);

export function parseArguments(args: readonly string[], workingDirectory = process.cwd()): Arguments {
  const rest = args.slice();
  const flags = { ...DEFAULT_FLAGS, preamble: [] as string[] };
  const bindings: Binding[] = [];
  const options = {
    coqlib: null as string | null,
    bindings,
    workingDirectory: checkerPath(workingDirectory),
    flags,
    keepGoing: false,
  };
  const result = {
    options,
    targets: [] as string[],
    top: null as string | null,
    time: false,
    store: true,
    jobs: null as number | null,
  };
  for (let flag = rest.shift(); flag !== undefined; flag = rest.shift()) {
    const name = flag;
    const operand = (): string => {
      if (rest.length === 0) throw new UsageError(`${name} needs an argument.`);
      return rest.shift()!;
    };
    if (flag === '-Q' || flag === '-R') {
      const directory = existingDirectory(flag, operand());
      const prefix = operand();
      bindings.push({ directory, prefix: prefix && words(flag, prefix), implicit: flag === '-R' });
    } else if (flag === '-coqlib') {
      options.coqlib = existingDirectory(flag, operand());
      existingDirectory(flag, `${options.coqlib}/theories`);
    } else if (flag === '-noinit' || flag === '-nois') flags.noInit = true;
    else if (flag === '-impredicative-set') flags.impredicativeSet = true;
    else if (flag === '-type-in-type') flags.typeInType = true;
    else if (flag === '-indices-matter') flags.indicesMatter = true;
    else if (flag === '-w') flags.preamble.push(`Set Warnings ${quoted(operand())}.`);
    else if (flag === '-set') flags.preamble.push(setSentence(operand()));
    else if (flag === '-unset') flags.preamble.push(`Unset ${words(flag, operand())}.`);
    else if (flag === '-allow-sprop' || flag === '-disallow-sprop')
      flags.preamble.push(`${flag === '-allow-sprop' ? 'Set' : 'Unset'} Allow StrictProp.`);
    else if (REQUIRES.has(flag)) flags.preamble.push(`${REQUIRES.get(flag)} ${words(flag, operand())}.`);
    else if (flag === '-top') result.top = words(flag, operand());
    else if (flag === '-time') result.time = true;
    else if (flag === '--keep-going') options.keepGoing = true;
    else if (flag === '--no-store') result.store = false;
    else if (/^-j\d*$/.test(flag)) {
      result.jobs = Number(flag.slice(2) || operand());
      if (!Number.isInteger(result.jobs) || result.jobs < 1) throw new UsageError('-j needs a positive number.');
    } else if (WITHOUT_EFFECT.has(flag)) {
      if (WITHOUT_EFFECT.get(flag) === 1) operand();
    } else if (flag === '--') result.targets.push(...rest.splice(0));
    else if (flag.startsWith('-')) throw new UsageError(`Unknown option ${flag}.`);
    else result.targets.push(flag);
  }
  return result;
}

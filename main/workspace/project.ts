/** Projects: `_CoqProject` and `_RocqProject` files, and dune's `coq.theory` stanzas. A faulty line is reported and skipped. */
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { ProjectProblem } from '../../preload/protocol';
import { parseArguments } from '../host/arguments';
import { filesBelow, readSource } from './files';
import { lookalikeAdvice } from '../checker/base/lookalikes';

export interface Project {
  readonly root: string;
  /** Flags of the command line, with absolute paths. They are known to parse. */
  readonly args: readonly string[];
  /** The sources that the project file lists, if it does. */
  readonly files: readonly string[];
  readonly problems: readonly ProjectProblem[];
}

const PROJECT_FILES = ['_RocqProject', '_CoqProject'];
const DUNE_DEPTH = 6;

export const isProjectFile = (file: string): boolean =>
  [...PROJECT_FILES, 'dune', 'dune-project'].includes(path.basename(file));

interface Word {
  readonly text: string;
  readonly line: number;
}

class ProjectBuilder implements Project {
  readonly args: string[] = [];
  readonly files: string[] = [];
  readonly problems: ProjectProblem[] = [];

  constructor(readonly root: string) {}

  report(file: string, line: number, message: string): void {
    this.problems.push({ path: file, line, message });
  }

  read(file: string): string {
    try {
      return readSource(file).text;
    } catch (error) {
      this.report(file, 1, (error as Error).message);
      return '';
    }
  }

  /** Takes the flags one by one: each is the shortest run of words that the command line accepts. */
  addFlags(file: string, words: readonly Word[]): void {
    for (let i = 0; i < words.length;) {
      const { text, line } = words[i];
      let problem = '';
      const attempt = (length: number): string[] => {
        const flag = words.slice(i, i + length).map((word) => word.text);
        if (/^-([QR]|coqlib)$/.test(text) && flag.length > 1) flag[1] = path.resolve(path.dirname(file), flag[1]);
        try {
          if (parseArguments(flag).targets.length === 0) return flag;
          problem ||= `Unexpected argument ${text}.`;
        } catch (error) {
          if (problem === '' || /needs an argument/.test(problem)) problem = (error as Error).message;
        }
        return [];
      };
      const flag = [1, 2, 3].reduce<string[]>((found, length) => (found.length > 0 ? found : attempt(length)), []);
      this.args.push(...flag);
      i += Math.max(flag.length, 1);
      if (flag.length > 0) continue;
      this.report(file, line, problem.replace(/\.$/, `${lookalikeAdvice(problem)}.`));
      while (i < words.length && !words[i].text.startsWith('-')) i++;
    }
  }
}

/** The tokens that the pattern matches, with their lines. Quoted ones keep their quotes. */
function scan(text: string, pattern: RegExp): Word[] {
  return text
    .split('\n')
    .flatMap((content, i) => [...content.matchAll(pattern)].map(([token]) => ({ text: token, line: i + 1 })));
}

const unquoted = ({ text, line }: Word): Word => ({ text: /^(["']).*\1$/.test(text) ? text.slice(1, -1) : text, line });

/** How many words follow each option of a project file. Those of the last line only concern Makefiles. */
// prettier-ignore
const OPERANDS = new Map([
  ['-Q', 2], ['-R', 2], ['-arg', 1], ['-impredicative-set', 0],
  ['-I', 1], ['-docroot', 1], ['-native-compiler', 1], ['-generate-meta-for-package', 1], ['-install', 1], ['-o', 1],
]);

function readProjectFile(file: string): Project {
  const project = new ProjectBuilder(path.dirname(file));
  const tokens = scan(project.read(file), /#.*|"[^"]*"?|[^\s#"]+/g).filter(({ text }) => !text.startsWith('#'));
  const unclosed = tokens.filter(({ text }) => /^"[^"]*$/.test(text)).map(({ line }) => line);
  for (const line of unclosed) project.report(file, line, 'This quotation is not closed.');
  const words = tokens.filter(({ line }) => !unclosed.includes(line));
  const extra: Word[] = [];
  for (let word = words.shift(); word; word = words.shift()) {
    const { text, line } = unquoted(word);
    const count = OPERANDS.get(text);
    if (count === undefined) {
      if (words[0]?.text === '=') words.splice(0, 2);
      else if (lookalikeAdvice(text[0] ?? ''))
        project.report(file, line, `Unexpected ${text}${lookalikeAdvice(text)}.`);
      else if (text.startsWith('-')) project.report(file, line, `Unknown option ${text}.`);
      else if (text.endsWith('.v')) project.files.push(path.resolve(project.root, text));
      continue;
    }
    const isMissing =
      words.length < count ||
      (text !== '-arg' && words.slice(0, count).some((operand) => operand.text.startsWith('-')));
    const operands = isMissing ? [] : words.splice(0, count).map(unquoted);
    if (isMissing)
      project.report(file, line, `${text} needs ${count === 2 ? 'a folder and a logical name' : 'an argument'}.`);
    else if (text === '-arg')
      extra.push(...scan(operands[0].text, /'[^']*'|\S+/g).map((part) => ({ ...unquoted(part), line })));
    else if (count !== 1) project.addFlags(file, [word, ...operands]);
  }
  project.addFlags(file, extra);
  project.problems.sort((a, b) => a.line - b.line);
  return project;
}

type Sexp = Word | { readonly items: Sexp[]; readonly line: number };

function readSexps(project: ProjectBuilder, file: string): Sexp[] {
  const open = [{ items: [] as Sexp[], line: 1 }];
  for (const word of scan(project.read(file), /;.*|"(?:[^"\\]|\\.)*"|[()]|[^\s();]+/g)) {
    if (word.text === '(') open.push({ items: [], line: word.line });
    else if (word.text === ')' && open.length === 1)
      project.report(file, word.line, 'This parenthesis closes nothing.');
    else if (word.text === ')') open[open.length - 2].items.push(open.pop()!);
    else if (!word.text.startsWith(';')) open[open.length - 1].items.push(unquoted(word));
  }
  if (open.length > 1) project.report(file, open[1].line, 'This parenthesis is not closed.');
  return open[0].items;
}

const wordsOf = (sexp: Sexp): Word[] => ('items' in sexp ? sexp.items.flatMap(wordsOf) : [sexp]);
const listsNamed = (sexps: readonly Sexp[], name: RegExp) =>
  sexps.flatMap((sexp) => ('items' in sexp && name.test(wordsOf(sexp)[0]?.text ?? '') ? [sexp] : []));

/** The theory that holds `folder` is bound as by `-R` and gives its flags; the others are bound as by `-Q`. */
function readDuneProject(root: string, folder: string): Project | null {
  const project = new ProjectBuilder(root);
  for (const file of filesBelow(root, (name) => name === 'dune', DUNE_DEPTH)) {
    const isOwn = `${folder}${path.sep}`.startsWith(`${path.dirname(file)}${path.sep}`);
    for (const { items, line } of listsNamed(readSexps(project, file), /^(coq|rocq)\.theory$/)) {
      const field = (name: RegExp) => listsNamed(items, name).flatMap((list) => wordsOf(list).slice(1));
      const [name] = field(/^name$/);
      if (!name) project.report(file, line, 'This theory has no name.');
      else project.addFlags(file, [{ text: isOwn ? '-R' : '-Q', line: name.line }, { text: '.', line }, name]);
      if (isOwn)
        project.addFlags(
          file,
          field(/^flags$/).filter(({ text }) => text !== ':standard'),
        );
    }
  }
  return project.args.length + project.problems.length > 0 ? project : null;
}

/** The project that governs the files of a folder: the nearest project file above it, or else a dune project. */
export function findProject(given: string): Project | null {
  const folder = path.resolve(given);
  const ancestors = [folder];
  for (let parent = path.dirname(folder); parent !== ancestors.at(-1); parent = path.dirname(parent))
    ancestors.push(parent);
  const nearest = (names: readonly string[]) =>
    ancestors.flatMap((ancestor) => names.map((name) => path.join(ancestor, name))).find((file) => fs.existsSync(file));
  const projectFile = nearest(PROJECT_FILES);
  if (projectFile) return readProjectFile(projectFile);
  const duneFile = nearest(['dune-project']) ?? nearest(['dune']);
  return duneFile ? readDuneProject(path.dirname(duneFile), folder) : null;
}

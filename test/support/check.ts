// Checks a text in this process, on the bundled library.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { expect } from 'vitest';

const product: typeof import('./checker-entry') = createRequire(import.meta.url)('../../test-results/checker.cjs');
const { Checker, checkText, DEFAULT_FLAGS, describeFailure, describePlace, layout, nodeHost } = product;

const checker = new Checker(nodeHost({ distribution: resolve('dist') }), {
  coqlib: null,
  bindings: [],
  workingDirectory: resolve('test/support'),
  flags: DEFAULT_FLAGS,
  keepGoing: false,
});

const initialStates = new Map();

function initialState(noInit: boolean) {
  try {
    if (!initialStates.has(noInit))
      initialStates.set(
        noInit,
        checker.start(checker.fileAt(resolve('test/support/Top.v')), { ...DEFAULT_FLAGS, noInit }),
      );
  } catch (thrown) {
    throw new Error(layout(describeFailure(thrown, { start: 0, end: 0 }).doc), { cause: thrown });
  }
  return initialStates.get(noInit);
}

/** `output` is what `bantam check` would print on standard output; `error.text` is the source that it underlines. */
export function check(source: string, { noInit = false } = {}) {
  const output: string[] = [];
  const warnings: string[] = [];
  const failures: import('./checker-entry').Failure[] = [];
  const observer: import('./checker-entry').Observer = {
    message({ level, doc }) {
      if (level === 'notice') output.push(layout(doc));
      if (level === 'warning') warnings.push(layout(doc));
    },
    failure: (failure) => failures.push(failure),
  };
  const { state, failed } = checkText(initialState(noInit), source, observer, false);
  try {
    if (!failed) checker.finish(state, true);
  } catch (thrown) {
    failures.push(describeFailure(thrown, { start: source.length, end: source.length }));
  }
  const [error = null] = failures.map(({ kind, doc, loc }) => ({
    kind,
    message: layout(doc).replace(/\s+/g, ' '),
    line: Number(/\d+/.exec(describePlace(source, loc.start, loc.end))![0]),
    text: source.slice(loc.start, loc.end),
  }));
  return { output: output.join('\n'), warnings, error };
}

/** The output of a text that must check. */
export function accepts(source: string, options = {}) {
  const { output, error } = check(source, options);
  expect(error).toBeNull();
  return output;
}

/** The message, on one line, of a text that must fail with an ordinary error. */
export function rejects(source: string, options = {}) {
  const { error } = check(source, options);
  expect(error).toMatchObject({ kind: 'error' });
  return error!.message;
}

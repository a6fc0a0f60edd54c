/** Elpi, a dialect of λProlog. It knows nothing of Coq, and reaches the machine only through an `ElpiHost`. */
import type { Builtins } from './builtins/arguments';
import { arithmeticBuiltins } from './builtins/arithmetic';
import { collectionBuiltins, collectionSignatures } from './builtins/collections';
import { ioBuiltins, type ElpiHost } from './builtins/io';
import { logicBuiltins } from './builtins/logic';
import { textBuiltins } from './builtins/text';
import { compileUnit } from './compile/compile';
import { Program } from './runtime/program';
import type { Source } from './syntax/lexer';

export { showConstraints, type ElpiHost } from './builtins/io';
export { compileQuery, compileUnit, type CompileOptions } from './compile/compile';
export { typecheckQuery, typecheckUnits, type Diagnostic } from './compile/typecheck';
export { ElpiError, type Place } from './errors';
export { Machine } from './runtime/machine';
export type { Program } from './runtime/program';
export type { Source } from './syntax/lexer';

/** The files of resources/elpi that every program starts with, in order. */
export const PRELUDE_FILES = ['builtin.elpi', 'std.elpi'];

const COLLECTIONS: Source = {
  file: '(collections)',
  text: collectionSignatures('std.string', 'string') + collectionSignatures('std.int', 'int'),
  offset: 0,
};

/** The program that has only the prelude. `extra` implements the external predicates that later units declare. */
export function baseProgram(
  prelude: readonly Source[],
  host: ElpiHost,
  defined: Iterable<string> = [],
  extra: Builtins = [],
): Program {
  const builtins = new Map([
    ...logicBuiltins,
    ...arithmeticBuiltins,
    ...textBuiltins,
    ...collectionBuiltins,
    ...ioBuiltins(host),
    ...extra,
  ]);
  const empty = Program.empty({ builtins, defined: new Set(defined) });
  return empty.extend(compileUnit(empty.signature, [...prelude, COLLECTIONS], { lazily: true }));
}

/** The words that stand, inside terms, for a call of an Elpi tactic. */
import { intOf, stringOf } from '../../../elpi/builtins/arguments';
import type * as E from '../../../elpi/runtime/term';
import { PMap } from '../../base/pmap';
import { Table } from '../../base/table';
import { defineObject } from '../../state/objects';
import type { Session } from '../../state/session';
import type { TermCode } from '../ltac/terms';
import type { SimpleArgument } from './arguments';
import { oneOf, parts } from './data';
import { entryNamed } from './programs';
import { skeletonOf } from './skeleton';
import type { Context } from './world';

export type FixedArgument = SimpleArgument | { readonly kind: 'term'; readonly code: TermCode };

export interface Export {
  readonly word: string;
  readonly name: string;
  readonly args: readonly FixedArgument[];
}

export const exportedTactics = new Table<PMap<string, Export>>('exported Elpi tactics', PMap.empty());

const exportObject = defineObject<Export>({
  name: 'elpi tactic',
  open: (session, data) => session.update(exportedTactics, (all) => all.set(data.word, data)),
  discharge: (data) => data,
});

/** Makes `word t1 ... tn` a term, which the tactic builds from `args` and those terms. */
export function exportTactic(session: Session, word: string, name: string, args: readonly FixedArgument[]): void {
  session.add(exportObject, { word, name: entryNamed(session, name).name, args });
}

export function fixedArgumentOf(context: Context, given: E.Term): FixedArgument {
  const [kind, value] = [oneOf(given, 'int', 'str', 'trm'), parts(given)[1]];
  if (kind === 'trm') return { kind: 'term', code: { glob: skeletonOf(context, value) } };
  return kind === 'int' ? { kind, value: intOf(value) } : { kind, value: stringOf(value) };
}

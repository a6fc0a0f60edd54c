/** The declared rings and fields, and `ring_lookup` and `field_lookup`, which hand one to the library's tactics. */
import { hov, join, newline, space, words } from '../../base/doc';
import { userError } from '../../base/errors';
import { notice } from '../../base/messages';
import type { Ident } from '../../base/names';
import { Table } from '../../base/table';
import { isConvertible } from '../../elaborate/conversion';
import { EvarMap } from '../../elaborate/evar-map';
import { typeOf } from '../../elaborate/retyping';
import { quoteTerm, showTerm } from '../../elaborate/show';
import { equalIgnoringUniverses, viewApp } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import type { Term } from '../../kernel/term';
import { defineObject, type ObjectKind } from '../../state/objects';
import { defineCommand } from '../../syntax/grammar/commands';
import { LibraryTerms } from '../library-terms';
import { list, list1, type Evaluation } from '../ltac/argument';
import { closureAt } from '../ltac/arguments/basic';
import { constr } from '../ltac/arguments/terms';
import type { Code } from '../ltac/code';
import { defineTactic } from '../ltac/define';
import { callValue } from '../ltac/interpreter';
import { Frame, closureOf, termValue, type Value } from '../ltac/values';

export interface Structure {
  readonly name: Ident;
  readonly carrier: Term;
  readonly equality: Term;
  /** What the library's tactic takes, in its order, before the hypotheses and the terms. */
  readonly parts: readonly ({ readonly term: Term } | { readonly code: Code })[];
}

export const hypothesisRecord = (
  library: LibraryTerms,
  { env, sigma }: Pick<Evaluation, 'env' | 'sigma'>,
  proof: Term,
): Term => library.make('Coq.setoid_ring.InitialRing.mkhypo', typeOf(env, sigma, proof), proof);

function defineStructures(kind: 'ring' | 'field', plural: string, level: number): ObjectKind<Structure> {
  /** Newest first. */
  const declared = new Table<readonly Structure[]>(`${kind} structures`, []);

  function structureFor(terms: readonly Term[], { env, sigma }: Evaluation): Structure {
    const [type, ...others] = terms.map((term) => typeOf(env, sigma, term));
    if (!others.every((other) => isConvertible(env, sigma, type, other)))
      userError(`Arguments of ${kind}_simplify do not have all the same type.`);
    return (
      declared.get(env).find(({ carrier }) => equalIgnoringUniverses(sigma, carrier, type)) ??
      userError(() =>
        hov(0, words(`Cannot find a declared ${kind} structure over`), space, quoteTerm(env, sigma, type), '.'),
      )
    );
  }

  defineTactic(
    [`${kind}_lookup`, closureAt(level), '[', list(constr), ']', list1(constr)],
    (consumer, hypotheses, given, call) => {
      const { env, sigma } = call;
      const sides = viewApp(sigma, given[given.length - 1]).args.slice(-2);
      if (given.length === 1 && sides.length < 2) userError('ring: cannot find relation');
      const terms = given.length > 1 ? given.slice(0, -1) : sides;
      const { carrier, parts } = structureFor(terms, call);
      const library = new LibraryTerms(env);
      const records = hypotheses.map((proof) => hypothesisRecord(library, call, proof));
      const lists = [
        library.list(library.make('Coq.setoid_ring.InitialRing.hypo'), records),
        library.list(carrier, terms),
      ];
      // For the universe constraints.
      for (const term of [lists[0], library.list(carrier, [])]) inferType(env, sigma, term);
      const values = parts.map((part): Value =>
        'term' in part ? termValue(part.term) : closureOf(part.code, Frame.stored),
      );
      return callValue(consumer, [...values, ...lists.map((term) => termValue(term))], call.frame);
    },
    { plugin: 'ring' },
  );

  defineCommand(
    ['Print', plural],
    () =>
      ({ env }) => {
        const show = (term: Term) => showTerm(env, EvarMap.fromEnv(env), term);
        const lines = declared
          .get(env)
          .map(({ name, carrier, equality }) =>
            hov(2, name, space, 'with carrier ', show(carrier), space, 'and equivalence relation ', show(equality)),
          );
        notice(join([`The following ${kind} structures have been declared:`, ...lines], newline));
      },
    { plugin: 'ring', role: 'query' },
  );

  return defineObject<Structure>({
    name: `${kind} structure`,
    open: (session, structure) =>
      session.update(declared, (older) => [structure, ...older.filter((other) => other !== structure)]),
  });
}

export const ringObject = defineStructures('ring', 'Rings', 0);
export const fieldObject = defineStructures('field', 'Fields', 5);

/** `Inductive`, `CoInductive`, `Variant`, `Record`, `Structure` and `Class`: sorts out the forms that they share. */
import { userError } from '../base/errors';
import { composeProd } from '../kernel/context';
import type { Finiteness } from '../kernel/declarations';
import type { Term } from '../kernel/term';
import type { Attributes } from '../state/command';
import type { Session } from '../state/session';
import type { BindingKind } from '../syntax/glob';
import { defineCommand } from '../syntax/grammar/commands';
import { declareWhereClauses } from '../syntax/notation/commands';
import { blockOptions, BlockReader, type BlockOptions } from './block';
import { declareCoercion } from './coercions';
import { bypassing } from './declare';
import { constructorType, typeDefinitions, type ConstructorExpr, type TypeExpr } from './inductive-grammar';
import { declareDefinitionalClass, declareRecords } from './record';
import { declareDefaultSchemes } from './schemes';

function declareInductives(
  session: Session,
  exprs: readonly TypeExpr[],
  written: readonly (readonly ConstructorExpr[])[],
  options: BlockOptions,
): void {
  if (exprs.some(({ coercion }) => coercion))
    userError(
      'Variant types do not handle the "> Name" syntax, which is reserved for records. Use the ":>" syntax on constructors instead.',
    );
  const blockReader = new BlockReader(session, exprs, options);
  // Classes and postponed problems wait until the conclusion is known.
  const reader = blockReader.reader.withFlags({ classes: 'conversion', heuristics: false });
  const read = (index: number, expr: ConstructorExpr): { type: Term; implicits: readonly BindingKind[] } => {
    const isPlain =
      !expr.conclusion && !blockReader.hasIndices(index) && expr.binders.every((b) => b.kind !== 'Pattern');
    if (isPlain) {
      const { context, implicits } = reader.binders(expr.binders);
      return { type: composeProd(context, blockReader.family(index, context.length)), implicits };
    }
    const { term: type, implicits } = reader.type(constructorType(expr));
    blockReader.inferConclusion(index, type);
    return { type, implicits };
  };
  const constructors = written.map((listed, i) =>
    listed.map((expr) => {
      const { type, implicits } = read(i, expr);
      return { name: expr.name, type, implicits: [...blockReader.paramImplicits, ...implicits] };
    }),
  );
  const { block } = blockReader.declare(constructors, 'none');
  declareDefaultSchemes(session, block);
  declareWhereClauses(
    session,
    exprs.flatMap(({ where }) => where),
  );
  written.forEach((listed, i) =>
    listed.forEach(({ coercion }, k) => {
      if (coercion)
        declareCoercion(session, block.inductive(i).construct(k), { local: false, polymorphic: options.polymorphic });
    }),
  );
}

const FINITENESS = {
  Inductive: 'inductive',
  CoInductive: 'coinductive',
  Variant: 'variant',
  Record: 'variant',
  Structure: 'variant',
  Class: 'variant',
} as const satisfies Record<string, Finiteness>;

export function declareTypes(
  session: Session,
  attributes: Attributes,
  keyword: keyof typeof FINITENESS,
  exprs: readonly TypeExpr[],
): void {
  const options = blockOptions(session, attributes, FINITENESS[keyword]);
  const listed = exprs.flatMap(({ contents }) => (contents.kind === 'constructors' ? [contents.constructors] : []));
  const records = exprs.flatMap(({ contents }) => (contents.kind === 'fields' ? [contents] : []));
  if (listed.length === 0) {
    if (keyword === 'Variant') userError('The Variant keyword does not support syntax { ... }.');
    return declareRecords(session, attributes, exprs, records, options, keyword === 'Class');
  }
  if (records.length > 0) userError('Mixed record-inductive definitions are not allowed.');
  if (keyword === 'Class') {
    if (listed.length > 1 || listed[0].length !== 1) userError('Definitional classes must have a single method.');
    return declareDefinitionalClass(session, exprs[0], listed[0][0], options.polymorphic);
  }
  if (keyword === 'Record' || keyword === 'Structure')
    userError('The Record keyword is for types defined using the syntax { ... }.');
  declareInductives(session, exprs, listed, options);
}

for (const keyword of Object.keys(FINITENESS) as (keyof typeof FINITENESS)[])
  defineCommand(
    [keyword, typeDefinitions],
    (exprs) => (session, attributes) =>
      bypassing(attributes)(session, () => declareTypes(session, attributes, keyword, exprs)),
  );

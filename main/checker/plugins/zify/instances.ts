/** What `Add Zify` declares: how types, operations and relations map to the integers. */
import { join, newline } from '../../base/doc';
import { userError } from '../../base/errors';
import { notice } from '../../base/messages';
import type { GlobalRef } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { isConvertible } from '../../elaborate/conversion';
import { EvarMap } from '../../elaborate/evar-map';
import { typeOf } from '../../elaborate/retyping';
import { showGlobal, showTerm } from '../../elaborate/show';
import { refOf } from '../../elaborate/terms';
import { whnf } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { betaApply } from '../../kernel/substitution';
import { ANONYMOUS_BINDER, argsOf, headOf, mkApp, mkRef, mkRel, type Term } from '../../kernel/term';
import { defineObject } from '../../state/objects';
import { qualid } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { oneOf } from '../../syntax/grammar/parser';
import { resolveGlobal } from '../../syntax/references';
import { LibraryTerms } from '../library-terms';
import { stripCasts } from '../../kernel/traversal';

export interface Injection {
  readonly source: Term;
  readonly target: Term;
  readonly inject: Term;
  /** A predicate on the target, and the proof that every image satisfies it. */
  readonly range: Term;
  readonly inRange: Term;
}

/** `subject` is the type, operation or relation that the instance is about. */
export type Instance = { readonly subject: Term } & (
  | { readonly kind: 'type'; readonly injection: Injection }
  /** A constant, a function, or with no `result` a relation. */
  | {
      readonly kind: 'operation';
      readonly operands: readonly Injection[];
      readonly result: Injection | null;
      readonly image: Term;
      readonly proof: Term;
      /** Whether the translation holds by computation, and needs no proof. */
      readonly isConversion: boolean;
    }
  | { readonly kind: 'connective'; readonly arity: number; readonly proof: Term }
  | { readonly kind: 'specification'; readonly arity: number; readonly predicate: Term; readonly proof: Term }
  | { readonly kind: 'saturation'; readonly premises: readonly Term[]; readonly predicate: Term; readonly proof: Term }
);

const CLASSES = [
  'InjTyp',
  'BinOp',
  'UnOp',
  'CstOp',
  'BinRel',
  'PropOp',
  'PropBinOp',
  'PropUOp',
  'BinOpSpec',
  'UnOpSpec',
  'Saturate',
] as const;
type ClassName = (typeof CLASSES)[number];

interface Declaration {
  readonly className: ClassName;
  readonly head: GlobalRef;
  readonly instance: Instance;
}

const declarations = new Table<PMap<GlobalRef, readonly Declaration[]>>('zify', PMap.empty());

const declarationObject = defineObject<Declaration>({
  name: 'zify',
  load: (session, data) =>
    session.update(declarations, (all) => all.update(data.head.canon, (old = []) => [data, ...old])),
});

export function keyOf(sigma: EvarMap, term: Term): GlobalRef | null {
  const head = headOf(term);
  return head.kind === 'Proj' ? head.projection.constant : refOf(sigma, head);
}

/** The instances about terms with this head, newest first. */
export function instancesFor(holder: HasTables, head: GlobalRef): Instance[] {
  return (declarations.get(holder).get(head.canon) ?? []).map(({ instance }) => instance);
}

function readInstance(env: Env, sigma: EvarMap, className: ClassName, record: Term, type: Term): Instance {
  const fieldsOf = (value: Term): readonly Term[] => {
    const built = whnf(env, sigma, value);
    return headOf(built).kind === 'Construct'
      ? argsOf(built)
      : userError(['Cannot unfold the instance ', showTerm(env, sigma, value), '.']);
  };
  const injection = (value: Term): Injection => {
    const [source, target, inject, range, inRange] = fieldsOf(value);
    return { source, target, inject, range, inRange };
  };
  const operation = (
    subject: Term,
    operands: Injection[],
    result: Injection | null,
    image: Term,
    proof: Term,
  ): Instance => {
    const inner = operands.reduce((outer, { source }) => outer.pushAssumption(ANONYMOUS_BINDER, source), env);
    const args = operands.map((_, i) => mkRel(operands.length - i));
    const before = result ? betaApply(result.inject, [mkApp(subject, args)]) : mkApp(subject, args);
    const after = betaApply(
      image,
      operands.map(({ inject }, i) => betaApply(inject, [args[i]])),
    );
    return {
      kind: 'operation',
      subject,
      operands,
      result,
      image,
      proof,
      isConversion: isConvertible(inner, sigma, before, after),
    };
  };
  // An instance may be defined as another one, about a convertible subject.
  const fields = [...argsOf(type), ...fieldsOf(record).slice(argsOf(type).length)].map(stripCasts);
  const [image, proof] = fields.slice(-2);
  switch (className) {
    case 'InjTyp':
      return { kind: 'type', subject: fields[0], injection: injection(record) };
    case 'BinOp':
      return operation(fields[6], [injection(fields[7]), injection(fields[8])], injection(fields[9]), image, proof);
    case 'UnOp':
      return operation(fields[4], [injection(fields[5])], injection(fields[6]), image, proof);
    case 'CstOp':
      return operation(fields[2], [], injection(fields[3]), image, proof);
    case 'BinRel':
      return operation(fields[2], [injection(fields[3]), injection(fields[3])], null, image, proof);
    case 'PropOp':
    case 'PropBinOp':
    case 'PropUOp':
      return { kind: 'connective', subject: fields[0], arity: className === 'PropUOp' ? 1 : 2, proof };
    case 'BinOpSpec':
    case 'UnOpSpec':
      return {
        kind: 'specification',
        subject: fields[fields.length - 3],
        arity: className === 'UnOpSpec' ? 1 : 2,
        predicate: image,
        proof,
      };
    case 'Saturate':
      return { kind: 'saturation', subject: fields[1], premises: fields.slice(2, 4), predicate: image, proof };
  }
}

defineCommand(
  ['Add', 'Zify', oneOf(...CLASSES), qualid],
  (className, name) => (session, attributes) => {
    attributes.locality();
    const { env } = session;
    const sigma = EvarMap.fromEnv(env);
    const ref = resolveGlobal(env, name);
    const type = whnf(env, sigma, typeOf(env, sigma, mkRef(ref)));
    const key = `ZifyClasses.${className === 'PropBinOp' ? 'PropOp' : className}`;
    if (!new LibraryTerms(env).is(type, key, argsOf(type).length))
      userError(`Cannot register term ${showGlobal(env, ref)}. It is not an instance of ${className}.`, name.loc);
    const instance = readInstance(env, sigma, className, mkRef(ref), type);
    const head =
      keyOf(sigma, instance.subject) ?? userError('The subject of the instance must start with a global.', name.loc);
    session.add(declarationObject, { className, head, instance });
  },
  { plugin: 'zify' },
);

defineCommand(
  ['Show', 'Zify', oneOf(...CLASSES, 'Spec')],
  (wanted) =>
    ({ env }) => {
      const all = declarations.get(env).values().flat();
      const chosen = all.filter(({ className }) =>
        wanted === 'Spec' ? className.endsWith(wanted) : className === wanted,
      );
      notice(
        join(
          chosen.map(({ instance }) => showTerm(env, EvarMap.fromEnv(env), instance.subject)),
          newline,
        ),
      );
    },
  { plugin: 'zify', role: 'query' },
);

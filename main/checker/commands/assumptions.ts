/** `Axiom`, `Parameter`, `Variable`, `Hypothesis`, `Context` and `Primitive`. */
import { tabulate } from '../base/arrays';
import { userError } from '../base/errors';
import type { Located } from '../base/loc';
import { ANONYMOUS, type GlobalRef, type Ident } from '../base/names';
import { isRelevantType } from '../elaborate/retyping';
import { normalize } from '../elaborate/terms';
import { unify } from '../elaborate/unify/unify';
import { ANY_UNIVERSES, finalizeUniverses, universesEntry } from '../elaborate/universe-declaration';
import type { UniverseDeclaration } from '../elaborate/universe-declaration';
import { namedDecl } from '../kernel/context';
import { DEFAULT_INLINE_LEVEL, NO_UNIVERSES, type ConstantEntry, type UniversesEntry } from '../kernel/entries';
import { PRIMITIVE_OPERATIONS } from '../kernel/primitives';
import { boundLevel } from '../kernel/sorts';
import { instantiateWithVars, replaceVars } from '../kernel/substitution';
import { mkRef, type Term } from '../kernel/term';
import type { Attributes } from '../state/command';
import { inModuleType, inSection } from '../state/objects';
import type { Session } from '../state/session';
import { classOfType } from '../syntax/classes';
import type { Expr, IdentDecl } from '../syntax/expr';
import type { BindingKind } from '../syntax/glob';
import { ident, natural } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { between, choice, seq } from '../syntax/grammar/entry';
import { many1, opt, rule, type Parser } from '../syntax/grammar/parser';
import { binder, lconstr, typeAnnotation } from '../syntax/grammar/terms';
import { identDecl } from '../syntax/grammar/universes';
import { declareVariableBinding, manualImplicits } from '../syntax/implicits';
import { declareInstance } from '../tactics/auto/instances';
import { declareCoercion } from './coercions';
import {
  announceDeclared,
  announceDefined,
  checkNewName,
  declareEntry,
  visibilityOf,
  type Visibility,
} from './declare';
import { inlineLevel } from './modules/expressions';
import { checkDistinct, Reader } from './reader';

/** Its terms mention the earlier ones of its sentence as variables. */
interface Assumption {
  readonly name: Located<Ident>;
  readonly type: Term;
  readonly value: Term | null;
  readonly implicits: readonly BindingKind[];
  readonly then: (session: Session, ref: GlobalRef, type: Term) => void;
}

interface Manner {
  readonly kind: string;
  readonly visibility: Visibility;
  readonly polymorphic: boolean;
  readonly universes: UniverseDeclaration;
  readonly inline: number | null;
}

function declareAll(session: Session, { sigma }: Reader, assumptions: readonly Assumption[], manner: Manner): void {
  const { visibility, polymorphic, inline } = manner;
  finalizeUniverses(
    sigma,
    assumptions.flatMap(({ type, value }) => (value ? [type, value] : [type])),
  );
  const declared = new Map<Ident, Term>();
  const all = universesEntry(sigma, polymorphic, manner.universes);
  assumptions.forEach((assumption, i) => {
    const resolve = (term: Term) => replaceVars(declared, normalize(sigma, term));
    const [type, body] = [resolve(assumption.type), assumption.value && resolve(assumption.value)];
    // A section gets the levels once, before the first variable; each polymorphic axiom takes them all.
    const universes = i > 0 && (visibility === 'section' || !polymorphic) ? NO_UNIVERSES : all;
    const entry: ConstantEntry = body
      ? { kind: 'definition', body, type, opaque: false, universes }
      : { kind: 'parameter', type, universes, inline };
    const { name, implicits } = assumption;
    const ref = declareEntry(session, { ...manner, name, implicits }, sigma, entry);
    (body ? announceDefined : announceDeclared)(name.value);
    if (visibility !== 'section') declared.set(name.value, mkRef(ref, polymorphic ? universes.levels : []));
    assumption.then(session, ref, type);
  });
}

function instanceIfClass(session: Session, ref: GlobalRef, type: Term): void {
  if (!classOfType(session, type)) return;
  declareInstance(session, ref, {
    priority: null,
    pattern: null,
    locality: ref.kind === 'Variable' ? 'local' : 'global',
  });
}

interface GroupExpr {
  readonly decls: readonly IdentDecl[];
  readonly coercion: boolean;
  readonly type: Expr;
}

function assume(
  session: Session,
  attributes: Attributes,
  keyword: string,
  inline: number | null,
  written: readonly GroupExpr[],
): void {
  const visibility = visibilityOf(session, attributes, /^(Variable|Hypothes)/.test(keyword));
  const [polymorphic, program] = [attributes.polymorphic(session), attributes.program(session)];
  // Polymorphic assumptions that share a type do not share its levels.
  const groups = polymorphic
    ? written.flatMap((group) => group.decls.map((decl) => ({ ...group, decls: [decl] })))
    : written;
  const decls = groups.flatMap((group) => group.decls);
  for (const { name } of decls) checkNewName(session, name);
  checkDistinct(
    decls.map(({ name }) => name),
    (id) => `${id} already exists.`,
  );
  const bound = decls.find((decl) => decl.universes);
  if (bound && visibility === 'section') userError('Section variables cannot be polymorphic.', bound.name.loc);
  if (decls.slice(1).some((decl) => decl.universes))
    userError(
      'When declaring multiple axioms in one command, only the first is allowed a universe binder (which will be shared by the whole block).',
    );

  let reader = Reader.start(session.env, { polymorphic, program });
  const universes = reader.universes(bound?.universes ?? null);
  const assumptions = groups.flatMap(({ decls, coercion, type: expr }) => {
    const { term: type, implicits } = reader.type(expr);
    const relevant = isRelevantType(reader.env, reader.sigma, type);
    const then: Assumption['then'] = (session, ref, type) => {
      if (visibility === 'section') instanceIfClass(session, ref, type);
      if (coercion) declareCoercion(session, ref, { local: visibility !== 'global', polymorphic });
    };
    return decls.map(({ name }): Assumption => {
      if (groups.length > 1) {
        reader = reader.knowing(name.value, type, implicits);
        reader = reader.withEnv(reader.env.pushNamed(namedDecl(name.value, type, null, relevant)));
      }
      return { name, type, value: null, implicits, then };
    });
  });
  reader.finish();
  const kind = keyword.startsWith('Conjecture')
    ? 'Conjecture'
    : /^(Axiom|Hypothes)/.test(keyword)
      ? 'Axiom'
      : 'Parameter';
  declareAll(session, reader, assumptions, { kind, visibility, polymorphic, universes, inline });
}

/** `:`, or `:>` for a coercion or an instance. */
export const typeOrCoercion: Parser<boolean> = choice(
  rule([':>'], () => true),
  rule([':', opt('>')], (marked) => marked),
);

const group = seq([many1(identDecl), typeOrCoercion, lconstr], (decls, coercion, type) => ({ decls, coercion, type }));
const groups = choice<GroupExpr[]>(
  rule([many1(between('(', group, ')'))], (all) => all),
  rule([group], (only) => [only]),
);

const inlining = opt(
  choice<number | 'default'>(
    rule(['Inline', '(', natural, ')'], (level) => level),
    rule(['Inline'], () => 'default'),
  ),
);

for (const keyword of 'Axiom Axioms Parameter Parameters Conjecture Conjectures Variable Variables Hypothesis Hypotheses'.split(
  ' ',
))
  defineCommand([keyword, inlining, groups], (inline, groups) => (session, attributes) => {
    const level = inline === 'default' ? (inlineLevel.get(session) ?? DEFAULT_INLINE_LEVEL) : inline;
    assume(session, attributes, keyword, level, groups);
  });

defineCommand(['Context', many1(binder)], (groups) => (session, attributes) => {
  const polymorphic = attributes.polymorphic(session);
  const reader = Reader.start(session.env, { polymorphic, program: false });
  const { context, written } = reader.binders(groups.flat());
  reader.finish();
  const visibility = inSection(session) ? 'section' : inModuleType(session) ? 'global' : 'qualified';
  const earlier: Ident[] = [];
  const assumptions = context.map(({ binder: { name: id }, type, value }, i): Assumption => {
    const { binding, loc } = written[i];
    if (id === ANONYMOUS) userError('Anonymous variables not allowed in contexts.', loc);
    const open = (term: Term) => instantiateWithVars(normalize(reader.sigma, term), earlier);
    const assumption: Assumption = {
      name: { value: id, loc },
      type: open(type),
      value: value && open(value),
      implicits: manualImplicits(written[i].value ?? written[i].type),
      then(session, ref, type) {
        if (visibility === 'section') declareVariableBinding(session, id, binding);
        if (!value) instanceIfClass(session, ref, type);
      },
    };
    earlier.push(id);
    return assumption;
  });
  const manner = { kind: 'Context', visibility, polymorphic, universes: ANY_UNIVERSES, inline: null } as const;
  declareAll(session, reader, assumptions, manner);
});

defineCommand(
  ['Primitive', identDecl, typeAnnotation, ':=', '#', ident],
  ({ name, universes: bound }, written, operation) =>
    (session) => {
      const known = PRIMITIVE_OPERATIONS.get(operation) ?? userError(`Unknown primitive #${operation}.`);
      const polymorphic = known.levelCount > 0;
      const reader = Reader.start(session.env, { polymorphic, program: false });
      const { env, sigma } = reader;
      const declared = reader.universes(bound);
      const declare = (type: Term | null, universes: UniversesEntry, implicits: readonly BindingKind[]) => {
        const heading = {
          name,
          kind: 'Primitive',
          visibility: 'global',
          polymorphic,
          universes: declared,
          implicits,
        } as const;
        declareEntry(session, heading, sigma, { kind: 'primitive', operation, type, universes });
        announceDeclared(name.value);
      };
      if (!written && !bound && polymorphic) {
        const levels = tabulate(known.levelCount, boundLevel);
        return declare(
          known.type(env, levels),
          { kind: 'polymorphic', levels, constraints: [], names: levels.map(() => ANONYMOUS) },
          [],
        );
      }
      const read = written && reader.type(written);
      const instance = tabulate(known.levelCount, (i) => declared.levels[i] ?? sigma.newLevel('flexible'));
      const expected = known.type(env, instance);
      if (read) unify(env, sigma, read.term, expected);
      reader.finish();
      const [type] = finalizeUniverses(sigma, [read?.term ?? expected]);
      const universes = universesEntry(sigma, polymorphic, declared);
      if (polymorphic && (universes.levels.length !== known.levelCount || universes.constraints.length > 0))
        userError(`The primitive #${operation} takes ${known.levelCount} universe and no constraint.`);
      declare(type, universes, read?.implicits ?? []);
    },
);

/** `elpi name args` as a tactic, and exported tactics inside terms. */
import { wrongArgument } from '../../../elpi/builtins/arguments';
import { applyTo, listItems } from '../../../elpi/runtime/reduce';
import * as E from '../../../elpi/runtime/term';
import type { Doc } from '../../base/doc';
import { attempt, CoqError, userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import type { Ident } from '../../base/names';
import type { Env } from '../../kernel/env';
import { SafeEnvironment } from '../../kernel/safe-environment';
import { markAsGoals, unsolvedGoals } from '../../proof/goal-list';
import { success, type Tactic } from '../../proof/tactic';
import { TacticFailure } from '../../proof/tacticals';
import type { Attribute } from '../../state/command';
import { qualidText } from '../../state/nametab';
import type { EvarMap } from '../../elaborate/evar-map';
import { withSideEffects } from '../../proof/side-effects';
import { Session } from '../../state/session';
import type { Expr } from '../../syntax/expr';
import type { Glob } from '../../syntax/glob';
import { attributeList, quotedAttributes } from '../../syntax/grammar/attributes';
import { ident, qualid } from '../../syntax/grammar/basic';
import { choice } from '../../syntax/grammar/entry';
import { FAIL, located, many, oneOf as oneWordOf, parser, rule } from '../../syntax/grammar/parser';
import { constr, term } from '../../syntax/grammar/terms';
import { argument, literal, mapped, spaced, type Evaluation } from '../ltac/argument';
import type { Code } from '../ltac/code';
import { plainName, readInt, readTerm, requireVariable } from '../ltac/coerce';
import { defineTactical, defineValueKind } from '../ltac/define';
import { tacticEntry } from '../ltac/registry';
import { showCode } from '../ltac/print';
import { resolve } from '../ltac/resolve';
import { globOf, resolveTerm, showTermCode } from '../ltac/terms';
import { closureOf, type Frame, type Value } from '../ltac/values';
import { embedAttributes, embedSimple, simpleArgument, termArgument } from './arguments';
import { node, oneOf, parts, TACTIC } from './data';
import { embed, embedGoal } from './embed';
import { assemble } from './assemble';
import { goalsIn } from './api/goals';
import { exportedTactics, type Export, type FixedArgument } from './exported-tactics';
import { entryNamed } from './programs';
import { quoteAtRunTime } from './quotation';
import { pull } from './readback';
import { noSolution, prove, running, thisFile } from './run';
import { World, type Context } from './world';

type TacticArgument =
  | FixedArgument
  | { readonly kind: 'variable'; readonly form: string; readonly name: Located<Ident> }
  | { readonly kind: 'tactic'; readonly code: Code };

interface Invocation {
  readonly name: string;
  /** The predicate that `elpi query` runs in place of `solve`. */
  readonly entry?: string;
  readonly attributes: readonly Attribute[] | Located<Ident>;
  readonly args: readonly TacticArgument[];
  readonly loc?: Loc;
}

/** A tactic sees the environment of its proof, and cannot change it but by calling Ltac's `abstract`. */
class ReadOnlySession extends Session {
  private known: { readonly effects: EvarMap['sideEffects']; readonly env: Env };

  constructor(
    private readonly start: Env,
    private readonly sigma: EvarMap,
  ) {
    super(SafeEnvironment.start('Top'), start.tables);
    this.known = { effects: sigma.sideEffects, env: start };
  }

  override get env(): Env {
    const { sideEffects: effects } = this.sigma;
    if (this.known.effects !== effects) this.known = { effects, env: withSideEffects(this.start, this.sigma) };
    return this.known.env;
  }
}

function embedGlob(world: World, context: Context, glob: Glob, frame: Frame): E.Term {
  return quoteAtRunTime(
    context,
    (quoter, scope) => quoter.term(scope, glob),
    (id) => {
      const value = frame.get(id);
      return value && embedValue(world, context, value);
    },
  );
}

function embedValue(world: World, context: Context, value: Value): E.Term {
  if (value.kind === 'untyped') return embedGlob(world, context, value.glob, value.frame);
  return embed(world, context, readTerm(value, context) ?? userError('This Ltac variable is not a term.'));
}

function embedVariable(world: World, context: Context, form: string, value: Value, loc: Loc | undefined): E.Term[] {
  const refuse = (): never => userError(`This value does not suit ${form}.`, loc);
  if (form.endsWith('_list'))
    return (value.kind === 'list' ? value.items : refuse()).flatMap((item) =>
      embedVariable(world, context, form.replace('_list', ''), item, loc),
    );
  if (form === 'ltac_term') return [node('trm', embedValue(world, context, value))];
  if (form === 'ltac_int') return [embedSimple({ kind: 'int', value: readInt(value) ?? refuse() })];
  const variable = value.kind === 'term' && value.term.kind === 'Var' ? value.term.id : undefined;
  return [
    embedSimple({
      kind: 'str',
      value: value.kind === 'string' ? value.value : (plainName(value) ?? variable ?? refuse()),
    }),
  ];
}

function embedArgument(world: World, context: Context, given: TacticArgument, at: Evaluation): E.Term[] {
  if (given.kind === 'term')
    return [node('trm', embedGlob(world, context, globOf(given.code, { ...at, env: context.env }), at.frame))];
  if (given.kind === 'tactic') return [node('tac', E.mkData(TACTIC, closureOf(given.code, at.frame)))];
  if (given.kind === 'variable')
    return embedVariable(world, context, given.form, requireVariable(given.name, at.frame), given.name.loc);
  return [embedSimple(given)];
}

function attributesOf({ attributes }: Invocation, frame: Frame): readonly Attribute[] {
  if (!('value' in attributes)) return attributes;
  const value = requireVariable(attributes, frame);
  return value.kind === 'opaque' && value.type === 'attributes'
    ? (value.payload as Attribute[])
    : userError('Attributes are expected.', attributes.loc);
}

/** What is left of a sealed goal: its existential variable, or those of its solution. */
function remainsOf(world: World, sealed: E.Term, depth = 0): number[] {
  const [tag, inner] = [oneOf(sealed, 'nabla', 'seal'), parts(sealed)[1]];
  if (tag === 'nabla') return remainsOf(world, applyTo(inner, [E.mkName(depth)]), depth + 1);
  const evar = world.evarAt(parts(inner)[4] ?? wrongArgument('A goal', inner));
  return evar === undefined ? [] : [evar];
}

/** Ltac catches only what a program raises with `coq.ltac.fail`: neither its errors, nor its having no solution. */
class ProgramError extends TacticFailure {
  constructor(private readonly cause: CoqError) {
    super(Infinity, null, cause.loc);
  }

  override get doc(): Doc {
    return this.cause.doc;
  }

  override lowered(): TacticFailure {
    return this;
  }
}

function fatally<T>(action: () => T): T {
  const result = attempt(action);
  if (!(result instanceof CoqError)) return result;
  throw result instanceof TacticFailure ? result : new ProgramError(result);
}

function runProgram(invocation: Invocation, at: Evaluation): Tactic<unknown> {
  return (state) => {
    const sigma = state.sigma.fork();
    const session = new ReadOnlySession(state.env, sigma);
    const { name, kind } = entryNamed(session, invocation.name, invocation.loc);
    if (kind !== 'tactic') userError(`${name} is not an Elpi tactic.`, invocation.loc);
    const world = new World(assemble(session, name, 'interp'), session, sigma, 'tactic');
    const before = unsolvedGoals(sigma, state.goals);
    sigma.pushFutureGoals();
    const goals = fatally(() =>
      running(world, () => {
        const sealed = E.mkList(
          before.map((evar) =>
            embedGoal(world, evar, (context) =>
              invocation.args.flatMap((given) => embedArgument(world, context, given, at)),
            ),
          ),
        );
        const left = E.mkVariable(0);
        const each = node('coq.ltac.all', node('coq.ltac.open', node(invocation.entry ?? 'solve')), sealed, left);
        const marks = embedAttributes(attributesOf(invocation, at.frame), thisFile(session), invocation.loc);
        if (!prove(world, invocation.entry ? each : node(';', node('msolve', sealed, left), each), marks))
          noSolution('tactic', name);
        pull(world);
        const declared = listItems(left)?.flatMap((goal) => remainsOf(world, goal));
        return declared ? [...new Set(unsolvedGoals(sigma, declared))] : null;
      }),
    );
    sigma.popFutureGoals();
    const reachable = goalsIn(
      sigma,
      before.map((evar) => sigma.term(evar)),
    );
    const focused = goals ?? reachable.goals;
    const known = new Set([...focused, ...sigma.shelf]);
    markAsGoals(sigma, focused);
    sigma.shelve(
      [...reachable.goals, ...reachable.shelved].filter(
        (evar) => !known.has(evar) && (!state.sigma.has(evar) || before.includes(evar)),
      ),
    );
    return success(undefined, state.withSigma(sigma).withGoals(focused));
  };
}

const variableForm = oneWordOf(
  'ltac_term',
  'ltac_term_list',
  'ltac_int',
  'ltac_int_list',
  'ltac_string',
  'ltac_string_list',
);
const special = choice<TacticArgument>(
  rule([variableForm, ':', '(', located(ident), ')'], (form, name) => ({ kind: 'variable', form, name })),
  rule(['ltac_tactic', ':', '(', tacticEntry, ')'], (code) => ({ kind: 'tactic', code })),
  rule([termArgument], (expr) => ({ kind: 'term', code: { expr } })),
);
const word = simpleArgument([
  '.',
  '...',
  '(',
  ')',
  ']',
  '|',
  ';',
  '||',
  '+',
  ',',
  '}',
  'end',
  'in',
  'with',
  'then',
  'else',
]);
const tacticArgument = parser<TacticArgument>('elpi_tactic_argument', (input) => {
  const given = special.parse(input);
  return given === FAIL ? word.parse(input) : given;
});

const attributePrefix = choice<Invocation['attributes']>(
  rule(['ltac_attributes', ':', '(', located(ident), ')'], (name) => name),
  rule([quotedAttributes], (attributes) => attributes),
);

const invocationSyntax = parser<Invocation>('elpi tactic', (input) => {
  const start = input.position;
  const loc = { start: input.peek().start, end: input.peek().end };
  const attributes = input.is('#[') || input.is('ltac_attributes') ? attributePrefix.expect(input) : [];
  if (!input.is('elpi') || !input.isIdent(1)) {
    input.position = start;
    return FAIL;
  }
  input.next();
  const isQuery = input.is('query') && input.isIdent(1) && input.next();
  const name = qualidText(qualid.expect(input));
  const args = many(tacticArgument).expect(input);
  const [first] = args;
  if (!isQuery) return { name, attributes, args, loc };
  return first?.kind === 'str'
    ? { name, entry: first.value, attributes, args: args.slice(1), loc }
    : input.error('the name of a predicate is expected');
});

const invocationKind = argument({
  parser: invocationSyntax,
  resolve: (raw, scope): Invocation => ({
    ...raw,
    args: raw.args.map((given) =>
      given.kind === 'tactic'
        ? { ...given, code: resolve(given.code, scope) }
        : given.kind === 'term' && 'expr' in given.code
          ? { ...given, code: resolveTerm(given.code.expr, scope) }
          : given,
    ),
  }),
  evaluate: (data) => data,
  show: ({ name, args }, env) =>
    spaced([
      'elpi',
      name,
      ...args.map((given) =>
        given.kind === 'term'
          ? ['(', showTermCode(given.code, env, 200), ')']
          : given.kind === 'variable'
            ? `${given.form}:(${given.name.value})`
            : given.kind === 'tactic'
              ? ['ltac_tactic:(', showCode(env, given.code), ')']
              : JSON.stringify(given.value),
      ),
    ]),
});

const primitiveName = defineTactical([invocationKind], runProgram, { plugin: 'elpi' });

defineValueKind(
  'attributes',
  mapped(
    literal(attributeList, (attributes) => attributes.map(({ name }) => name).join(', ')),
    (payload): Value => ({ kind: 'opaque', type: 'attributes', payload }),
  ),
  { needsGoal: false },
);

const exportedName = parser<Export>('Elpi tactic', (input) => {
  const exported = exportedTactics.get(input);
  const start = input.position;
  const written = exported.size === 0 ? FAIL : qualid.parse(input);
  const found = written === FAIL ? undefined : exported.get(qualidText(written));
  if (!found) input.position = start;
  return found ?? FAIL;
});

term.addAt(
  { level: 10, plugin: 'elpi' },
  rule([exportedName, many(constr)], ({ name, args }, terms, loc): Expr => {
    const invocation: Invocation = {
      name,
      attributes: [],
      args: [...args, ...terms.map((expr) => ({ kind: 'term', code: { expr } }) as const)],
      loc,
    };
    return {
      kind: 'Extension',
      tag: 'ltac',
      data: { kind: 'Primitive', name: primitiveName, args: [invocation], loc } satisfies Code,
      loc,
    };
  }),
);

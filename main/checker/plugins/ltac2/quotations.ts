/** Terms and Ltac inside Ltac2, and Ltac2 inside terms and Ltac. */
import { anomaly, userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import { variableRef, type GlobalRef, type Ident } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import type { TermPattern } from '../../elaborate/pattern';
import { patternOfGlob } from '../../elaborate/pattern-build';
import { defineGlobExtension, findGlobExtension } from '../../elaborate/pretype/context';
import type { ElaborationFlags } from '../../elaborate/pretype/options';
import { typeOf } from '../../elaborate/retyping';
import { showGlobal } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import { showGlob, showPattern } from '../../print/terms';
import { bindResult, map, success, unit, type Tactic } from '../../proof/tactic';
import type { Qualid } from '../../state/nametab';
import type { Expr } from '../../syntax/expr';
import { globVar, type Glob } from '../../syntax/glob';
import { ident } from '../../syntax/grammar/basic';
import { seq } from '../../syntax/grammar/entry';
import { lookahead, many, opt, rule } from '../../syntax/grammar/parser';
import { term } from '../../syntax/grammar/terms';
import { defineTermExtension, type ExtensionContext } from '../../syntax/intern/context';
import { intern } from '../../syntax/intern/intern';
import { resolveGlobal } from '../../syntax/references';
import { argument, Row } from '../ltac/argument';
import type { Code as LtacCode } from '../ltac/code';
import { evaluate as evaluateLtac, tacticOfCode } from '../ltac/interpreter';
import { showCode as showLtac } from '../ltac/print';
import { builtins, primitives, tacticEntry, tacticValueEntry } from '../ltac/registry';
import { resolve } from '../ltac/resolve';
import { Scope } from '../ltac/scope';
import { COMPLETE, elaborateGlob, ltacVariables, WITH_HOLES } from '../ltac/terms';
import { closureOf, Frame, type Value as LtacValue } from '../ltac/values';
import type { Code } from './code';
import { addRules, anyExpression, expression, marked } from './grammar';
import { Checker, defineQuotationType } from './infer';
import { defineQuotationValue, inFocus, localValue, tacticOf, type Locals } from './interpreter';
import { defineQuotationPrinter, showCode } from './print';
import { quote, variable, type Syntax } from './syntax';
import { coreType, functionType, UNIT } from './types';
import { aroundLtac, insideLtac, block, Closure, containingPanics, UNIT_VALUE, type Block } from './values';

// Terms are elaborated with a frame of Ltac's, in which Ltac2's variables travel under a name that no user can write.
const LOCALS = '#ltac2';
const frameWith = (locals: Locals): Frame => Frame.top.with(LOCALS, { kind: 'opaque', type: 'ltac2', payload: locals });

function localsIn(frame: unknown): Locals {
  const value = frame instanceof Frame ? frame.get(LOCALS) : undefined;
  return value?.kind === 'opaque' ? (value.payload as Locals) : null;
}

/** A term that is not typed yet. */
export interface Preterm {
  readonly glob: Glob;
  readonly frame: Frame;
}

export const elaboratePreterm = ({ glob, frame }: Preterm, flags: ElaborationFlags): Tactic<unknown> =>
  inFocus((env: Env, sigma: EvarMap, goal) => elaborateGlob(glob, { frame, env, sigma, goal }, flags));

const internIn = (checker: Checker, expr: Expr, patternMode = false): Glob =>
  intern(checker.env, expr, { allowUnbound: !checker.strict, patternMode, extensionState: checker });

for (const [tag, flags] of [
  ['constr', COMPLETE],
  ['open_constr', WITH_HOLES],
  ['preterm', null],
] as const) {
  defineQuotationType<Expr>(tag, (expr, checker) => [internIn(checker, expr), coreType(flags ? 'constr' : 'preterm')]);
  defineQuotationValue<Glob>(tag, (glob, locals) => {
    const preterm: Preterm = { glob, frame: frameWith(locals) };
    return flags ? elaboratePreterm(preterm, flags) : unit(preterm);
  });
  defineQuotationPrinter<Glob>(tag, showGlob);
}

defineQuotationType<Expr>('pattern', (expr, checker) => [
  patternOfGlob(checker.env, internIn(checker, expr, true)),
  coreType('pattern'),
]);
defineQuotationValue<TermPattern>('pattern', (pattern) => unit(pattern));
defineQuotationPrinter<TermPattern>('pattern', showPattern);

defineQuotationType<Ident>('ident', (id) => [id, coreType('ident')]);
defineQuotationValue<Ident>('ident', (id) => unit(id));
defineQuotationPrinter<Ident>('ident', (_, id) => id);

const REFERENCE_KINDS = ['Variable', 'Constant', 'Inductive', 'Constructor'];
export const referenceValue = (ref: GlobalRef): Block =>
  block(REFERENCE_KINDS.indexOf(ref.kind), ref.kind === 'Variable' ? ref.id : ref);
export const referenceOf = ({ tag, fields: [target] }: Block): GlobalRef =>
  tag === 0 ? variableRef(target as Ident) : (target as GlobalRef);

defineQuotationType<Qualid>('reference', (name, { env }) => {
  const isHypothesis = name.path.length === 0 && env.named.has(name.id);
  return [isHypothesis ? variableRef(name.id) : resolveGlobal(env, name, { head: true }), coreType('Std.reference')];
});
defineQuotationValue<GlobalRef>('reference', (ref) => unit(referenceValue(ref)));
defineQuotationPrinter<GlobalRef>('reference', showGlobal);

// Ltac2 in terms

const extension = (tag: string, data: unknown, loc: Expr['loc']): Expr => ({ kind: 'Extension', tag, data, loc });

addRules(
  term,
  0,
  rule(['ltac2', ':', '(', anyExpression, ')'], (code, loc) => extension('ltac2', code, loc)),
  rule([marked('$')], (id, loc) => extension('ltac2 variable', id, loc)),
  rule([marked('&')], (id, loc) => extension('ltac2 hypothesis', id.value, loc)),
);

function checkerIn({ env, options, notationVars }: ExtensionContext): Checker {
  const outer = options.extensionState instanceof Checker ? options.extensionState : new Checker(env, false);
  return outer.bindAll(notationVars, coreType('preterm'));
}

defineTermExtension<Located<Ident>>('ltac2 variable', (id, context) => {
  const code = checkerIn(context).check(variable(id), coreType('constr'));
  return code.kind === 'local' ? id.value : userError(`Unbound value ${id.value}`, id.loc);
});
defineGlobExtension('ltac2 variable', ({ env, sigma, variables }, { data }) => {
  const value = localValue(localsIn(variables.interpreter), data as Ident) as Term;
  return { term: value, type: typeOf(env, sigma, value) };
});

const isInScope = (env: Env, id: Ident) =>
  env.named.has(id) || env.relContext().some(({ binder }) => binder.name === id);

defineTermExtension<Ident>('ltac2 hypothesis', (id) => id);
defineGlobExtension('ltac2 hypothesis', (scope, { data, loc }, expected) =>
  isInScope(scope.env, data as Ident)
    ? scope.elaborate(globVar(data as Ident, loc), expected)
    : userError(`Hypothesis "${data as Ident}" not found`, loc),
);

/** Ltac2 code, and the variables of Ltac or of a notation that it sees. */
interface Embedded<C> {
  readonly ids: readonly Ident[];
  readonly code: C;
}

function embeddedTactic({ ids, code }: Embedded<Code>, frame: Frame, outer: Locals): Tactic<unknown> {
  // A notation drops an argument whose names do not resolve.
  const valueOf = (id: Ident) =>
    frame.get(id) ?? userError(`Missing notation term for variable ${id}, probably an ill-typed expression`);
  const locals = ids.reduce<Locals>((older, id) => ({ id, value: valueOf(id), older }), outer);
  return tacticOf(code, locals);
}

const IN_TERM = '#ltac2 code';
builtins.add(IN_TERM, (frame) => {
  const carried = frame.get(IN_TERM);
  return containingPanics(
    embeddedTactic(
      carried?.kind === 'opaque' ? (carried.payload as Embedded<Code>) : anomaly('Ltac2 code was lost'),
      frame,
      localsIn(frame),
    ),
  );
});

defineTermExtension<Syntax>('ltac2', (syntax, context): Embedded<Code> => ({
  ids: context.notationVars,
  code: checkerIn(context).statement(syntax),
}));
defineGlobExtension('ltac2', (scope, node, expected) => {
  const { env, sigma, variables } = scope;
  const outer = variables.interpreter instanceof Frame ? variables.interpreter : Frame.top;
  // The arguments of a notation reach Ltac2 untyped.
  const frame = node.bindings.reduce(
    (inner, { id, value }) => inner.with(id, { kind: 'untyped', glob: value, frame: outer, env }),
    outer.with(IN_TERM, { kind: 'opaque', type: 'ltac2', payload: node.data }),
  );
  const runAsLtac = findGlobExtension('ltac') ?? anomaly('Ltac is not linked');
  const code: LtacCode = { kind: 'Builtin', name: IN_TERM };
  return runAsLtac(
    scope.withVariables(ltacVariables({ frame, env, sigma, goal: null })),
    { ...node, data: code, bindings: [] },
    expected,
  );
});

// Ltac2 in Ltac, and the reverse

const parameters = opt(
  seq(
    [
      lookahead((input) => {
        let ahead = 0;
        while (input.isIdent(ahead)) ahead++;
        return input.is('|-', ahead);
      }),
      many(ident),
      '|-',
    ],
    (_, ids) => ids,
  ),
).map((ids) => ids ?? []);

const embeddedLtac2 = argument<Embedded<Syntax>, Embedded<Code>, never>({
  parser: seq([parameters, anyExpression], (ids, code) => ({ ids, code })),
  resolve: ({ ids, code }, { env, strict }) => ({
    ids,
    code: new Checker(env, strict).bindAll(ids, coreType('Ltac1.t')).statement(code),
  }),
  evaluate: () => anomaly('Ltac2 code is evaluated as an argument'),
  show: ({ ids, code }, env) => [ids.length > 0 ? `${ids.join(' ')} |- ` : '', showCode(env, code)],
});

const ltac2Row = new Row(['ltac2', ':', '(', embeddedLtac2, ')']);
primitives.add('ltac2', {
  row: ltac2Row,
  level: 0,
  eager: true,
  run: ([embedded], frame) => insideLtac(embeddedTactic(embedded as Embedded<Code>, frame, null)),
});
addRules(tacticValueEntry, 0, {
  items: ltac2Row.items,
  action([embedded], loc): LtacCode {
    const body: LtacCode = { kind: 'Primitive', name: 'ltac2', args: [embedded], loc };
    const { ids } = embedded as Embedded<Syntax>;
    return ids.length === 0 ? body : { kind: 'Fun', parameters: ids, body, loc };
  },
});

for (const tag of ['ltac1', 'ltac1val']) {
  addRules(
    expression,
    0,
    rule([tag, ':', '(', parameters, tacticEntry, ')'], (ids, code, loc) => quote(tag, { ids, code }, loc)),
  );
  defineQuotationType<Embedded<LtacCode>>(tag, ({ ids, code }, { env, strict }) => [
    { ids, code: resolve(code, new Scope(env, strict).with(ids)) },
    functionType(
      ids.map(() => coreType('Ltac1.t')),
      tag === 'ltac1' ? UNIT : coreType('Ltac1.t'),
    ),
  ]);
  defineQuotationValue<Embedded<LtacCode>>(tag, ({ ids, code }) => {
    const withArguments = (args: readonly unknown[]): Tactic<unknown> => {
      const frame = ids.reduce((inner, id, i) => inner.with(id, args[i] as LtacValue), Frame.top);
      return tag === 'ltac1'
        ? map(aroundLtac(tacticOfCode(code, frame)), () => UNIT_VALUE)
        : (state) =>
            bindResult(evaluateLtac(code, frame, state), (outcome, next) =>
              success(Array.isArray(outcome) ? (outcome[0] ?? closureOf(code, frame)) : outcome, next),
            );
    };
    return ids.length === 0
      ? withArguments([])
      : unit(new Closure(ids.length, (args, state) => withArguments(args)(state)));
  });
  defineQuotationPrinter<Embedded<LtacCode>>(tag, (env, { ids, code }) => [
    ids.length > 0 ? `${ids.join(' ')} |- ` : '',
    showLtac(env, code),
  ]);
}

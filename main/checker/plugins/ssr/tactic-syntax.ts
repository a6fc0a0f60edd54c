/** The grammar of SSReflect's tactics. Where Coq has one of the same name, the next tokens tell which is meant. */
import { userError, CoqError } from '../../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { forGoals } from '../../proof/goal';
import { defineFlag } from '../../state/options';
import { abstractExpr, type BinderExpr, type Expr } from '../../syntax/expr';
import { binderNames } from '../../syntax/expr-ops';
import { ident, natural } from '../../syntax/grammar/basic';

import { binder, constr, lconstr } from '../../syntax/grammar/terms';
import { exactNoCheck } from '../../tactics/exact';
import { mapped } from '../ltac/argument';
import { evaluateIdent } from '../ltac/coerce';
import { defineGoalTactic, aValue, defineNamedTactic, defineValueKind } from '../ltac/define';
import { callValue } from '../ltac/interpreter';
import { COMPLETE, evaluateTerm, variableOfTerm } from '../ltac/terms';
import { tacticValue } from '../ltac/values';
import { congr, under } from './congruence';
import { ssrApply, ssrCase, ssrElim, ssrMove } from './defective';
import { defineSsrTactic, defineWithClause, ssrArgument, ssrStep } from './define';
import { discharge } from './discharge';
import {
  have,
  haveSuffices,
  selectPattern,
  ssrPose,
  ssrSet,
  suffices,
  withoutLoss,
  type Have,
  type WithoutLoss,
} from './forward';
import { runIntros } from './intros';
import type { Reader } from './reader';
import { listRedexes, ssrRewrite, unlock } from './rewrite';
import {
  lateTerm,
  type Alternatives,
  type Defective,
  type Discharge,
  type Heading,
  type Intro,
  type RewriteItem,
  type SsrTerm,
} from './syntax';
import { discardingHoles, evaluationIn, requireTactic } from './terms';
import { isSyntaxImported } from './settings';
import { listInstances } from './matcher';
import { evaluatePattern } from './patterns';

const ssrRewriteSyntax = defineFlag('SsrRewrite', true);

// move, case, elim, apply and exact

const NO_DISCHARGE: Discharge = { dependents: [], items: [], clears: [] };

/** What names the equation in `case E: x`. */
function readEquation(reader: Reader): Intro | null {
  return reader.optionally<Intro>(() => {
    const id = reader.maybe(ident);
    const symbol = (): Intro | null =>
      reader.eat('_')
        ? { kind: 'drop' }
        : reader.eat('?')
          ? { kind: 'anonymous' }
          : reader.eat('+')
            ? { kind: 'temporary' }
            : null;
    const intro =
      id !== null ? ({ kind: 'name', id } as const) : (symbol() ?? reader.arrow(reader.braces()?.selection));
    return intro && reader.sees(':') && !reader.sees(':=') ? intro : null;
  });
}

/** Whether a term follows, in which case the tactic is Coq's own. */
const termAhead = (reader: Reader): boolean => reader.sees('>') || reader.maybeTerm() !== null;

function readDefective(reader: Reader, namesEquation = true): Defective | null {
  const start = reader.input.position;
  const views = reader.views();
  const equation = namesEquation ? readEquation(reader) : null;
  const discharge = reader.eatColon() ? reader.discharge() : { ...NO_DISCHARGE, clears: reader.clears() ?? [] };
  const intros = reader.arrowIntros() ?? [];
  return reader.input.position === start && termAhead(reader) ? null : { views, equation, discharge, intros };
}

function readMove(reader: Reader): Defective | null {
  const given = readDefective(reader);
  const arrow = given && given.intros.length === 0 ? reader.arrow() : null;
  return given && arrow ? { ...given, intros: [arrow] } : given;
}

defineWithClause(['move'], readMove, ssrMove);
defineWithClause(['case'], readDefective, ssrCase);
defineWithClause(['elim'], readDefective, ssrElim);
// In `Hint Extern 1 => apply H : db`, the colon is the hint's.
defineSsrTactic(
  ['apply'],
  (reader) => readDefective(reader, false),
  (goal, frame, given) => runIntros(ssrApply(goal, frame, given), frame, given.intros, true),
);

defineSsrTactic(
  ['exact'],
  (reader) => (reader.sees('<:') ? null : readDefective(reader, false)),
  (goal, frame, given) => {
    const done = requireTactic(goal.env, 'done');
    const bare = given.views.length === 0 && given.discharge.items.length === 0;
    const direct = bare && goal.tryRun(done);
    if (direct && !(direct instanceof CoqError)) return direct;
    return forGoals(ssrApply(goal, frame, given), (left) => left.run(done));
  },
);

defineSsrTactic(
  ['exact'],
  (reader) => (reader.eat('<:') ? reader.term(lconstr) : null),
  (goal, frame, proof) => exactNoCheck(goal, evaluateTerm(proof.code, evaluationIn(goal, frame), COMPLETE), 'vm'),
);

// rewrite, unlock, congr and under

function readRewrite(reader: Reader): RewriteItem[] | null {
  const { input } = reader;
  const imported = isSyntaxImported(input);
  if (!ssrRewriteSyntax.get(input) || !(imported || reader.sees('{') || reader.sees('[') || reader.sees('/')))
    return null;
  const items = reader.repeat(() => reader.rewriteItem());
  return items.length > 0 ? items : null;
}

defineWithClause(['rewrite'], readRewrite, ssrRewrite);

function readUnlock(reader: Reader) {
  return reader.repeat(() => {
    const selection = reader.braces()?.selection ?? null;
    const term = reader.maybeTerm();
    return term && { selection, term };
  });
}

defineWithClause(['unlock'], readUnlock, unlock);

defineSsrTactic(
  ['congr'],
  (reader) => ({
    count: reader.maybe(natural),
    term: reader.term(),
    given: reader.eatColon() ? reader.discharge() : NO_DISCHARGE,
  }),
  (goal, frame, { count, term, given }) =>
    congr(discharge(goal, frame, given.items, given.clears), frame, term, count || null),
);

defineSsrTactic(
  ['under'],
  (reader) => {
    const item = reader.rewriteItem();
    return (
      item && { item, intros: reader.arrowIntros(), tactics: reader.input.accept('do') ? reader.alternatives(3) : null }
    );
  },
  (goal, frame, { item, intros, tactics }) => under(goal, frame, item, intros, tactics),
);

// pose and set

/** `x`, `_`, `(x)`, `(x y : T)`, `(x := t)`, `of T` and `& T`. */
function readBinder(reader: Reader): BinderExpr[] | null {
  const { input } = reader;
  if (reader.sees('{') || reader.sees('[')) return null;
  if (!input.is('(') || !input.is(')', 2)) return reader.maybe(binder);
  return reader.optionally(() => {
    const bound = reader.eat('(') ? reader.maybe(binder) : null;
    return reader.eat(')') ? bound : null;
  });
}

const readBinders = (reader: Reader): BinderExpr[] => reader.repeat(() => readBinder(reader)).flat();

const castTo = (body: Expr, type: Expr | null): Expr =>
  type ? { kind: 'Cast', body, cast: 'default', type, loc: body.loc } : body;

function readPose(reader: Reader): { id: Ident; term: SsrTerm } | null {
  const { input } = reader;
  if (input.is('fix') || input.is('cofix')) {
    const recursive = lconstr.expect(input);
    return recursive.kind === 'Fix' ? { id: recursive.name.value, term: lateTerm(recursive) } : null;
  }
  const id = reader.maybe(ident);
  if (id === null || (id === 'proof' && !input.is(':='))) return null;
  const binders = readBinders(reader);
  const type = reader.eatColon() ? lconstr.expect(input) : null;
  if (!reader.eat(':=')) return null;
  return { id, term: lateTerm(abstractExpr('Lambda', binders, castTo(lconstr.expect(input), type))) };
}

defineSsrTactic(['pose'], readPose, (goal, frame, { id, term }) =>
  ssrPose(goal, frame, evaluateIdent(id, evaluationIn(goal, frame)), term),
);

function readSet(reader: Reader) {
  const id = reader.maybe(ident);
  const type = id !== null && reader.eatColon() ? lateTerm(lconstr.expect(reader.input)) : null;
  if (id === null || !reader.eat(':=')) return null;
  const selection = reader.optionally(() => reader.braces()?.selection ?? null);
  return {
    id,
    type,
    selection,
    pattern: reader.maybePattern(selection ? constr : lconstr) ?? reader.input.error('term expected'),
  };
}

defineWithClause(['set'], readSet, (goal, frame, { id, pattern, type, selection }) =>
  ssrSet(goal, frame, evaluateIdent(id, evaluationIn(goal, frame)), pattern, type, selection),
);

// have, suff and wlog

const NAMES_ASSUMPTION: ReadonlySet<Intro['kind']> = new Set([
  'name',
  'anonymous',
  'drop',
  'all',
  'temporary',
  'case',
  'block',
  'injection',
  'rewrite',
]);

/** The items up to the one that takes the new assumption; the names after that are binders. */
function readHeading(reader: Reader): Heading & { readonly transparent: boolean } {
  const before = reader.intros();
  const transparent = reader.eat('@');
  const all = transparent ? [...before, ...reader.intros()] : before;
  const leading = all.findIndex(({ kind }) => kind !== 'clear');
  const clears = all
    .slice(0, leading < 0 ? all.length : leading)
    .flatMap((intro) => (intro.kind === 'clear' ? [intro.hypotheses] : []));
  const simplify = all[all.length - 1]?.kind === 'simplify' ? all.slice(-1) : [];
  const items = all.slice(clears.length, all.length - simplify.length);
  const taking = items.findIndex(({ kind }) => NAMES_ASSUMPTION.has(kind));
  const split = taking >= 0 && items.slice(taking + 1).every(({ kind }) => kind === 'name') ? taking + 1 : items.length;
  return {
    clears: clears.length > 0 ? clears.flat() : null,
    intros: items.slice(0, split),
    binders: items.slice(split),
    simplify,
    transparent,
  };
}

const readBy = (reader: Reader): Alternatives | null => (reader.input.accept('by') ? reader.alternatives(5) : null);

function readHave(reader: Reader, castProof = true): Have {
  const { input } = reader;
  const { transparent, ...heading } = readHeading(reader);
  const named = heading.binders.map((intro): BinderExpr => ({
    kind: 'Assum',
    names: [{ value: intro.kind === 'name' ? intro.id : ANONYMOUS }],
    binding: 'explicit',
    type: null,
  }));
  const typed = readBinders(reader);
  const binders = [...named, ...typed];
  const introOf = (name: Name): Intro => (name === ANONYMOUS ? { kind: 'anonymous' } : { kind: 'name', id: name });
  const type = reader.eatColon() ? lconstr.expect(input) : null;
  const hasProof = reader.eat(':=');
  if (!type && !hasProof) input.error("':' or ':=' expected");
  const body = hasProof ? (type ? reader.maybe(lconstr) : lconstr.expect(input)) : null;
  // Under a last `let`, only a cast makes the statement itself a type.
  const asType =
    binders.at(-1)?.kind === 'Def' ? ({ kind: 'Sort', sort: { kind: 'anonymous', rigid: true } } as const) : null;
  const statement = type && abstractExpr('Prod', binders, castTo(type, asType));
  return {
    heading: { ...heading, binders: binders.flatMap(binderNames).map(introOf) },
    transparent,
    statement: statement && lateTerm(statement),
    proof: body && lateTerm(castTo(abstractExpr('Lambda', binders, body), castProof ? statement : null)),
    withClasses: !hasProof,
    by: hasProof ? null : readBy(reader),
  };
}

function readWithoutLoss(reader: Reader, variant: WithoutLoss['variant']): WithoutLoss {
  const { input } = reader;
  const early = variant === 'general' ? reader.clears() : null;
  const generalName = variant === 'general' && input.is(',', 1) ? input.next().text : null;
  if (generalName !== null) input.next();
  const heading = readHeading(reader);
  reader.expect(':');
  const items = reader.repeat(() => reader.generalized());
  reader.expect('/');
  const statement = lateTerm(lconstr.expect(input));
  const clears = early || heading.clears ? [...(early ?? []), ...(heading.clears ?? [])] : null;
  return {
    heading: { ...heading, clears, intros: [...heading.intros, ...heading.binders, ...heading.simplify] },
    items,
    statement,
    by: readBy(reader),
    variant,
    generalName,
  };
}

defineSsrTactic(['have'], readHave, have);
for (const suff of ['suff', 'suffices']) {
  defineSsrTactic([suff], readHave, suffices);
  defineSsrTactic(
    ['have', suff],
    (reader) => readHave(reader, false),
    (goal, frame, given) => haveSuffices(goal, frame, given, false),
  );
  defineSsrTactic(
    [suff, 'have'],
    (reader) => readHave(reader, false),
    (goal, frame, given) => haveSuffices(goal, frame, given, true),
  );
}
for (const wlog of [['wlog'], ['without', 'loss']]) {
  defineSsrTactic(wlog, (reader) => readWithoutLoss(reader, 'wlog'), withoutLoss);
  for (const suff of ['suff', 'suffices'])
    defineSsrTactic([...wlog, suff], (reader) => readWithoutLoss(reader, 'suffices'), withoutLoss);
}
for (const gen of ['gen', 'generally'])
  defineSsrTactic([gen, 'have'], (reader) => readWithoutLoss(reader, 'general'), withoutLoss);

// Patterns alone

defineSsrTactic(
  ['ssrinstancesofruleL2R'],
  (reader) => reader.term(),
  (goal, frame, rule) => listRedexes(goal, frame, rule, true),
);
defineSsrTactic(
  ['ssrinstancesofruleR2L'],
  (reader) => reader.term(),
  (goal, frame, rule) => listRedexes(goal, frame, rule, false),
);

defineGoalTactic(
  ['ssrinstancesoftpat', ssrArgument('cpattern', (reader) => reader.maybePattern())],
  (goal, written, { frame }) =>
    discardingHoles(goal, () => {
      const { subject, context, first } = evaluatePattern(goal, frame, written);
      if (!subject || context) return userError('Not supported');
      listInstances(goal, [{ pattern: subject, source: subject, payload: null }], first);
      return goal;
    }),
  { plugin: 'ssrmatching' },
);

const patternArgument = ssrArgument('ssrpatternarg', (reader) => reader.openPattern());
defineValueKind(
  'ssrpatternarg',
  mapped(patternArgument, (pattern, { frame }) => {
    // A pattern travels through Ltac as the tactic that selects it.
    const id = pattern.subject && !pattern.context && variableOfTerm(pattern.subject.code);
    const passed = id ? frame.get(id) : undefined;
    return passed?.kind === 'native' ? passed : tacticValue(ssrStep((goal) => selectPattern(goal, frame, pattern)));
  }),
);
defineNamedTactic('ssrpattern', [aValue], (selection, { frame }) => callValue(selection, [], frame), {
  plugin: 'ssrmatching',
});

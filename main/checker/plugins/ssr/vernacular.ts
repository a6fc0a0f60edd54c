/** What SSReflect adds to terms and commands: `if ... is`, `let:`, anonymous binders, `Prenex Implicits` and `Hint View`. */
import { tabulate } from '../../base/arrays';
import { hov, join, space, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { notice } from '../../base/messages';
import { ANONYMOUS } from '../../base/names';
import { showGlob } from '../../print/terms';
import { qualidText } from '../../state/nametab';
import { findOption } from '../../state/options';
import { inSection } from '../../state/objects';
import { definePlugin } from '../../state/plugins';
import { appExpr, holeExpr, type BinderExpr, type Expr, type PatternExpr } from '../../syntax/expr';
import type { Glob } from '../../syntax/glob';
import { withoutLocations } from '../../syntax/glob-ops';
import { natural, qualid } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { after, seq } from '../../syntax/grammar/entry';
import { FAIL, many1, opt, parser, rule } from '../../syntax/grammar/parser';
import { binderTerm, closedBinder, constr, lconstr, pattern, term } from '../../syntax/grammar/terms';
import { implicitsOf, setImplicits } from '../../syntax/implicits';
import { intern } from '../../syntax/intern/intern';
import { resolveGlobal } from '../../syntax/references';
import { SSR } from './define';
import { Reader } from './reader';
import { viewHintObject, viewHints, type ViewKind } from './views';

definePlugin({ name: 'ssreflect' });
definePlugin({ name: 'ssrmatching' });

const returnType = opt(after('return', term.at(100)));
const inClause = opt(after('in', pattern.at(200)));

/** A match on one term. With a return type, an alias of the pattern names the term there. */
function matchOn(
  style: 'match' | 'let-pattern',
  subject: Expr,
  tested: PatternExpr,
  type: PatternExpr | null,
  result: Expr | null,
  branches: readonly Expr[],
  loc: Loc,
): Expr {
  const alias = result && tested.kind === 'Alias' ? tested.name : null;
  const patterns: PatternExpr[] = [tested, { kind: 'Wildcard' }];
  const clauses = branches.map((body, i) => ({ alternatives: [[patterns[i]]], body, loc: body.loc }));
  return {
    kind: 'Match',
    style,
    returnType: result,
    scrutinees: [{ term: subject, alias, inClause: type }],
    clauses,
    loc,
  };
}

binderTerm.addAt(
  SSR,
  ...(['is', "isn't"] as const).map((word) =>
    rule(
      ['if', lconstr, word, pattern.at(200), inClause, returnType, 'then', lconstr, 'else', lconstr],
      (subject, tested, type, result, a, b, loc) =>
        matchOn('match', subject, tested, type, result, word === 'is' ? [a, b] : [b, a], loc),
    ),
  ),
  rule(
    ['let', ':', pattern.at(200), inClause, ':=', lconstr, returnType, 'in', lconstr],
    (tested, type, subject, result, body, loc) => matchOn('let-pattern', subject, tested, type, result, [body], loc),
  ),
);

closedBinder.addAt(
  SSR,
  ...['of', '&'].map((word) =>
    rule([word, term.at(99)], (type, loc): BinderExpr[] => [
      { kind: 'Assum', names: [{ value: ANONYMOUS, loc }], binding: 'explicit', type },
    ]),
  ),
);

defineCommand(
  ['Prenex', 'Implicits', many1(qualid)],
  (names) => (session, attributes) => {
    const local = attributes.isLocal() ?? inSection(session);
    for (const name of names) {
      const ref = resolveGlobal(session, name);
      const [signature = []] = implicitsOf(session, ref);
      const count = signature.filter(Boolean).length;
      if (count === 0) userError(`Expected some implicits for ${qualidText(name)}`, name.loc);
      if (signature.slice(0, count).includes(null))
        userError(`Expected prenex implicits for ${qualidText(name)}`, name.loc);
      setImplicits(
        session,
        ref,
        [signature.map((argument) => argument && { ...argument, maximal: true, occurrences: null })],
        false,
        local,
      );
    }
  },
  SSR,
);

defineCommand(
  ['Import', 'Prenex', 'Implicits'],
  () => (session) => findOption('Printing Implicit Defensive')?.set(session, false),
  SSR,
);

const viewKind = parser<ViewKind>('ssrviewpos', (input) => {
  if (!input.accept('for')) return FAIL;
  const [reader, word] = [new Reader(input), input.next().text];
  if (word === 'apply' && reader.eat('//')) return 'equivalence';
  reader.expect('/');
  return word === 'move' ? 'forward' : word === 'apply' ? 'backward' : input.error("'move' or 'apply' expected");
});

/** `lemma|n` gives the lemma `n` holes, implicit arguments included. */
const viewHint = seq([constr, opt(after('|', natural))], (lemma, count, loc): Expr => {
  if (count === null) return lemma;
  const args = tabulate(count, () => holeExpr(loc));
  return lemma.kind === 'Ref'
    ? { kind: 'ExplicitApp', name: lemma.name, levels: lemma.levels, args, loc }
    : appExpr(lemma, args, loc);
});

defineCommand(
  ['Hint', 'View', opt(viewKind), many1(viewHint)],
  (given, written) => (session) => {
    const hints = written.map((hint) => withoutLocations(intern(session.env, hint)));
    for (const kind of given ? [given] : (['forward', 'backward'] as const))
      session.add(viewHintObject, { kind, hints });
  },
  SSR,
);

const VIEW_KINDS = { forward: 'move/', backward: 'apply/', equivalence: 'apply//' } as const;

defineCommand(
  ['Print', 'Hint', 'View', opt(viewKind)],
  (given) => (session) => {
    const show = (hint: Glob): Doc =>
      hint.kind === 'App' && hint.args.every(({ kind }) => kind === 'Hole')
        ? [showGlob(session.env, hint.head, 8), `|${hint.args.length}`]
        : showGlob(session.env, hint, 8);
    for (const kind of given ? [given] : (Object.keys(VIEW_KINDS) as ViewKind[]))
      notice(hov(2, `Hint View for ${VIEW_KINDS[kind]} `, join(viewHints(session, kind).map(show), space)));
  },
  { ...SSR, role: 'query' },
);

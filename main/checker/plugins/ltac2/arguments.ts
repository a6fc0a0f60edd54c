/** The syntax of tactics' arguments that notations can ask for. Each expands to a value of a type of `Ltac2.Std`. */
import { userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import type { Expr } from '../../syntax/expr';
import { isPlainNode } from '../../syntax/glob-ops';
import { ident, locatedIdent, name, natural, string } from '../../syntax/grammar/basic';
import { after, between, choice, Entry, seq } from '../../syntax/grammar/entry';
import {
  located,
  lookahead,
  many,
  many1,
  oneOf,
  opt,
  rule,
  tokenOf,
  type Parser,
  type Rule,
} from '../../syntax/grammar/parser';
import { constr, lconstr } from '../../syntax/grammar/terms';
import { addRules, anyExpression, branchesOf, expression, identLiteral, reference } from './grammar';
import {
  boolean,
  call,
  construct,
  integer,
  isConstructorName,
  lambda,
  letIn,
  list,
  named,
  option,
  quote,
  record,
  thunk,
  tuple,
  variable,
  type Binding,
  type Syntax,
} from './syntax';

const std = (constructor: string, ...args: Syntax[]) => construct(`Std.${constructor}`, ...args);
const entry = (name: string, ...rules: Rule<Syntax>[]) => addRules(new Entry<Syntax>(name), 0, ...rules);
const optional = (item: Parser<Syntax>) => opt(item).map(option);
const orAntiquotation = (item: Parser<Syntax>) =>
  choice(
    rule(['$', locatedIdent], variable),
    rule([item], (value) => value),
  );
export const quoted = (tag: string, term: Parser<Expr> = constr): Parser<Syntax> =>
  term.map((expr, loc) => quote(tag, expr, loc));

const identifier = orAntiquotation(identLiteral);
const number = natural.map(integer);
const openTerm = quoted('open_constr');
const startsNameAnd = (token: string) =>
  lookahead((input) => {
    const at = input.is('$', 1) ? 2 : 1;
    return input.is('(') && (input.isIdent(at) || input.peek(at).kind === 'number') && input.is(token, at + 1);
  });

const hypothesis = orAntiquotation(
  choice(
    rule([number], (n) => std('AnonHyp', n)),
    rule([identLiteral], (id) => std('NamedHyp', id)),
  ),
);
const explicitBinding = seq(['(', hypothesis, ':=', quoted('open_constr', lconstr), ')'], (target, value) =>
  tuple(target, value),
);
const bindings = entry(
  'q_bindings',
  rule([startsNameAnd(':='), many1(explicitBinding)], (_, given) => std('ExplicitBindings', list(given))),
  rule([many1(openTerm)], (terms) => std('ImplicitBindings', list(terms))),
);
const withBindings = opt(after('with', bindings)).map((given) => given ?? std('NoBindings'));
const termWithBindings = seq([openTerm, withBindings], (term, given) => tuple(term, given));

const questionMark = choice(
  rule(['?'], () => null),
  rule([tokenOf('qmark')], () => null),
);
const naming = entry(
  'naming_intropattern',
  rule([tokenOf('qmark'), identLiteral], (_, id) => std('IntroFresh', id)),
  rule(['?$', locatedIdent], (id) => std('IntroFresh', variable(id))),
  rule(['?'], () => std('IntroAnonymous')),
  rule([identifier], (id) => std('IntroIdentifier', id)),
);

const introPattern = new Entry<Syntax>('simple_intropattern');
const action = (value: Syntax) => std('IntroAction', value);
const conjunction = (patterns: readonly Syntax[]) => std('IntroAndPattern', list(patterns));
const introPatterns = many(
  entry(
    'intropattern',
    rule([oneOf('*', '**')], (stars) => std('IntroForthcoming', boolean(stars === '*'))),
    rule([introPattern], (pattern) => pattern),
  ),
).map(list);
const nestedPairs = ([first, ...rest]: readonly Syntax[]): Syntax =>
  conjunction([first, rest.length === 1 ? rest[0] : action(std('IntroOrAndPattern', nestedPairs(rest)))]);
const orAndPattern = entry(
  'or_and_intropattern',
  rule(['[', many1(introPatterns, '|'), ']'], (branches) => std('IntroOrPattern', list(branches))),
  rule(['()'], () => conjunction([])),
  rule(['(', many1(introPattern, ','), ')'], conjunction),
  rule(['(', many1(introPattern, ','), '&', many1(introPattern, '&'), ')'], (first, rest) =>
    nestedPairs([...first, ...rest]),
  ),
);
addRules(
  introPattern,
  0,
  rule(['[=', introPatterns, ']'], (patterns) => action(std('IntroInjection', patterns))),
  rule([oneOf('->', '<-')], (arrow) => action(std('IntroRewrite', boolean(arrow === '->')))),
  rule(['_'], () => action(std('IntroWildcard'))),
  rule([orAndPattern], (pattern) => action(std('IntroOrAndPattern', pattern))),
  rule([naming], (pattern) => std('IntroNaming', pattern)),
);

const positions = many1(orAntiquotation(number)).map(list);
const selection = choice(
  rule(['-', positions], (given) => std('AllOccurrencesBut', given)),
  rule([positions], (given) => std('OnlyOccurrences', given)),
);
const occurrences = opt(after('at', selection)).map((given) => given ?? std('AllOccurrences'));
const hypothesisPlace = choice(
  rule([identifier, occurrences], (id, selected) => tuple(id, selected, std('InHyp'))),
  rule(['(', oneOf('type', 'value'), 'of', identifier, ')', occurrences], (part, id, selected) =>
    tuple(id, selected, std(part === 'type' ? 'InHypTypeOnly' : 'InHypValueOnly')),
  ),
);
const conclusionPlace = opt(after('*', occurrences)).map((given) => given ?? std('NoOccurrences'));
const places = (hypotheses: Syntax | null, conclusion: Syntax) =>
  record({ on_hyps: option(hypotheses), on_concl: conclusion });
const clause = entry(
  'q_clause',
  rule(['at', selection], (selected) => places(list([]), selected)),
  rule(['in', '*', '|-', conclusionPlace], (selected) => places(null, selected)),
  rule(['in', '*', occurrences], (selected) => places(null, selected)),
  rule(['in', many(hypothesisPlace, ','), opt(after('|-', conclusionPlace))], (given, selected) =>
    places(list(given), selected ?? std('NoOccurrences')),
  ),
);

const isLoneName = lookahead((input) => input.isIdent() && input.peek(1).kind !== 'field' && !input.is('with', 1));
const destructionArgument = entry(
  'q_destruction_arg',
  rule([number], (n) => std('ElimOnAnonHyp', n)),
  rule([isLoneName, identLiteral], (_, id) => std('ElimOnIdent', id)),
  rule([termWithBindings], (term) => std('ElimOnConstr', thunk(term))),
);
const inductionClause = seq(
  [
    destructionArgument,
    optional(after('as', orAndPattern)),
    optional(seq(['eqn', ':', naming], (pattern) => pattern)),
    optional(clause),
  ],
  (indcl_arg, indcl_as, indcl_eqn, indcl_in) => record({ indcl_arg, indcl_eqn, indcl_as, indcl_in }),
);

const repetition = choice(
  rule(['!'], () => std('RepeatPlus')),
  rule([number, questionMark], (n) => std('UpTo', n)),
  rule([number, opt('!')], (n) => std('Precisely', n)),
  rule([questionMark], () => std('RepeatStar')),
  rule([], () => std('Precisely', integer(1))),
);
const rewriting = seq(
  [optional(oneOf('->', '<-').map((arrow) => std(arrow === '->' ? 'LTR' : 'RTL'))), repetition, termWithBindings],
  (rew_orient, rew_repeat, term) => record({ rew_orient, rew_repeat, rew_equatn: thunk(term) }),
);

/** `a | b .. | c`: the first tactics, and optionally the repeated one with the last ones. */
const dispatch = many1(
  seq([opt(anyExpression), opt('..')], (tactic, repeated) => ({ tactic, repeated })),
  '|',
).map((items, loc) => {
  const thunks = items.map(({ tactic }) => thunk(tactic ?? tuple()));
  const [at, again] = items.flatMap(({ repeated }, i) => (repeated ? [i] : []));
  if (again !== undefined) userError('Syntax error: ".." can occur only once.', loc);
  return at === undefined
    ? tuple(list(thunks), option(null))
    : tuple(list(thunks.slice(0, at)), option(tuple(thunks[at], list(thunks.slice(at + 1)))));
});

const RULES = ['beta', 'match', 'fix', 'cofix', 'zeta'];
const deltaFlag = opt(seq([opt('-'), between('[', many1(reference), ']')], (except, refs) => ({ except, refs })));
const redFlag = choice<{ rules: readonly string[]; delta?: { except: boolean; refs: Syntax[] } }>(
  rule([oneOf(...RULES)], (word) => ({ rules: [word] })),
  rule(['iota'], () => ({ rules: ['match', 'fix', 'cofix'] })),
  rule(['delta', deltaFlag], (delta) => ({ rules: [], delta: delta ?? { except: true, refs: [] } })),
);
const strategy = choice(
  rule([many1(redFlag)], (flags) => flags),
  rule([deltaFlag], (delta) => [{ rules: RULES, delta: delta ?? { except: true, refs: [] } }]),
).map((flags) => {
  const [rBeta, rMatch, rFix, rCofix, rZeta] = RULES.map((word) =>
    boolean(flags.some(({ rules }) => rules.includes(word))),
  );
  const deltas = flags.flatMap(({ delta }) => delta ?? []);
  return record({
    rBeta,
    rMatch,
    rFix,
    rCofix,
    rZeta,
    rDelta: boolean(deltas.some(({ except }) => except)),
    rConst: list(deltas.flatMap(({ refs }) => refs)),
  });
});

const moveLocation = choice(
  rule(['at', oneOf('top', 'bottom')], (end) => std(end === 'top' ? 'MoveFirst' : 'MoveLast')),
  rule([oneOf('after', 'before'), identifier], (side, id) => std(side === 'after' ? 'MoveAfter' : 'MoveBefore', id)),
);

const pose = entry(
  'q_pose',
  rule([startsNameAnd(':='), '(', identifier, ':=', quoted('open_constr', lconstr), ')'], (_, id, term) =>
    tuple(option(id), term),
  ),
  rule([openTerm, optional(after('as', identifier))], (term, id) => tuple(id, term)),
);

const byTactic = optional(after('by', expression.at(5).map(thunk)));
const assertion = entry(
  'q_assert',
  rule([startsNameAnd(':='), '(', identifier, ':=', quoted('constr', lconstr), ')'], (_, id, term) =>
    std('AssertValue', id, term),
  ),
  rule([startsNameAnd(':'), '(', identifier, ':', quoted('open_constr', lconstr), ')', byTactic], (_, id, type, by) =>
    std('AssertType', option(std('IntroNaming', std('IntroIdentifier', id))), type, by),
  ),
  rule([openTerm, optional(after('as', introPattern)), byTactic], (type, pattern, by) =>
    std('AssertType', pattern, type, by),
  ),
);

/** The `?x` of patterns, in the alphabetical order in which matching returns their values. */
function variablesOf(patterns: unknown): Ident[] {
  const visit = (node: unknown): Ident[] => {
    if (Array.isArray(node)) return node.flatMap(visit);
    const expr = node as Expr;
    if (!isPlainNode(node)) return [];
    return expr.kind === 'Evar' ? [expr.name] : expr.kind === 'SecondOrder' ? [expr.id] : visit(Object.values(node));
  };
  const ids = [...new Set(visit(patterns))].sort();
  const invalid = ids.find(isConstructorName);
  return invalid ? userError(`Invalid pattern binding name ${invalid}`) : ids;
}

/** A function of an array, whose elements get these names in the body. No user can write the array's name. */
function unpacking(array: string, names: readonly Name[], body: Syntax): Syntax {
  const element = (name: Name, i: number): Binding[] =>
    name === ANONYMOUS
      ? []
      : [{ pattern: named(name), value: call('Array.get', variable({ value: array }), integer(i)) }];
  return lambda([named(array)], letIn(names.flatMap(element), body));
}

const conversion = seq([located(constr), opt(after('with', quoted('constr')))], ({ value, loc }, replacement) =>
  replacement
    ? tuple(option(quote('pattern', value, loc)), unpacking('#terms', variablesOf(value), replacement))
    : tuple(option(null), unpacking('#terms', [], quote('constr', value, loc))),
);

interface MatchPattern {
  readonly context: Name | null;
  readonly term: Located<Expr>;
}
const matchPattern = choice<MatchPattern>(
  rule(['context', opt(ident), '[', located(lconstr), ']'], (context, term) => ({
    context: context ?? ANONYMOUS,
    term,
  })),
  rule([located(lconstr)], (term) => ({ context: null, term })),
);
const kindAndPattern = ({ context, term }: MatchPattern) => [
  construct(context ? 'Pattern.MatchContext' : 'Pattern.MatchPattern'),
  quote('pattern', term.value, term.loc),
];

const termBranch = seq([matchPattern, '=>', anyExpression], (pattern, body) =>
  tuple(
    ...kindAndPattern(pattern),
    lambda([named(pattern.context ?? ANONYMOUS)], unpacking('#terms', variablesOf(pattern), body)),
  ),
);

const hypothesisPattern = seq([name, ':', matchPattern], ({ value }, pattern) => ({ ...pattern, name: value }));
const goalBranch = seq(
  ['[', many(hypothesisPattern, ','), '|-', matchPattern, ']', '=>', anyExpression],
  (hypotheses, conclusion, body) => {
    const patterns = tuple(
      list(hypotheses.map((pattern) => tuple(...kindAndPattern(pattern)))),
      tuple(...kindAndPattern(conclusion)),
    );
    const withTerms = unpacking(
      '#terms',
      variablesOf([hypotheses, conclusion]),
      lambda([named(conclusion.context ?? ANONYMOUS)], body),
    );
    const withContexts = unpacking(
      '#contexts',
      hypotheses.map(({ context }) => context ?? ANONYMOUS),
      withTerms,
    );
    return tuple(
      patterns,
      unpacking(
        '#names',
        hypotheses.map((pattern) => pattern.name),
        withContexts,
      ),
    );
  },
);

const DIRECTIVES = new Map(Object.entries({ s: 'string', i: 'int', t: 'constr', I: 'ident', a: 'alpha' }));

const format = string.map((text, loc) =>
  (text.match(/%[^]?|[^%]+/g) ?? []).reduceRight(
    (rest, piece) => {
      if (piece[0] !== '%' || piece === '%%')
        return call('Message.Format.literal', { kind: 'literal', value: piece === '%%' ? '%' : piece }, rest);
      return call(`Message.Format.${DIRECTIVES.get(piece.slice(1)) ?? userError('Invalid format', loc)}`, rest);
    },
    call('Message.Format.stop', tuple()),
  ),
);

/** By the name that a notation gives in parentheses after a variable. */
export const ARGUMENT_SYNTAXES: ReadonlyMap<string, Parser<Syntax>> = new Map(
  Object.entries({
    ident: identifier,

    preterm: quoted('preterm'),
    pattern: quoted('pattern'),
    bindings,
    with_bindings: withBindings,
    intropattern: introPattern,
    intropatterns: introPatterns,
    destruction_arg: destructionArgument,
    induction_clause: inductionClause,
    conversion,
    rewriting,
    clause,
    hintdb: choice(
      rule(['*'], () => option(null)),
      rule([many1(identifier)], (names) => option(list(names))),
    ),
    occurrences,
    dispatch,
    strategy,
    reference,
    move_location: moveLocation,
    pose,
    assert: assertion,
    constr_matching: branchesOf(termBranch).map(list),
    goal_matching: branchesOf(goalBranch).map(list),
    format,
  }),
);

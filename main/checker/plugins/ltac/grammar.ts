/** The grammar of the Ltac language itself. */
import type { Loc } from '../../base/loc';
import { ANONYMOUS } from '../../base/names';
import type { GoalSelector } from '../../proof/goal-list';
import { holeExpr, type Expr } from '../../syntax/expr';
import { ident, integer, locatedIdent, name, natural, qualid, string } from '../../syntax/grammar/basic';
import { choice, Entry, seq } from '../../syntax/grammar/entry';
import { reserveKeywords } from '../../syntax/grammar/keywords';
import { FAIL, many, many1, opt, parser, rule, type Parser, type Rule } from '../../syntax/grammar/parser';
import { constr, lconstr } from '../../syntax/grammar/terms';
import { orVariable } from './arguments/basic';
import {
  IDTAC,
  type Branches,
  type Code,
  type HypothesisPattern,
  type MatchKeyword,
  type MatchPattern,
  type MatchRule,
  type MessageToken,
} from './code';
import { simpleTacticEntry, tacticEntry as tactic, tacticValueEntry } from './registry';

reserveKeywords(['by', 'using', 'lazymatch', 'multimatch', '|-', '||'], 'ltac');

function addAt(level: number, ...rules: Rule<Code>[]): void {
  tactic.addAt({ level, plugin: 'ltac' }, ...rules);
}

export const parameters = many(name.map(({ value }) => value));

export function abstractCode(names: readonly string[], body: Code, loc?: Loc): Code {
  return names.length > 0 ? { kind: 'Fun', parameters: names, body, loc } : body;
}

const letClause = seq([name, parameters, ':=', tactic], ({ value: bound, loc }, names, value) => ({
  name: bound,
  value: abstractCode(names, value, value.loc),
  loc,
}));

const binderTactic = new Entry<Code>('binder_tactic').add(
  rule(['fun', many1(name), '=>', tactic], (names, body, loc) =>
    abstractCode(
      names.map(({ value }) => value),
      body,
      loc,
    ),
  ),
  rule(['let', opt('rec'), many1(letClause, 'with'), 'in', tactic], (recursive, bindings, body, loc) => ({
    kind: 'Let',
    recursive,
    bindings,
    body,
    loc,
  })),
);

addAt(
  5,
  rule([binderTactic], (code) => code),
);

/** What is between the brackets of `[ a | b .. | c ]`, where any tactic may be left out. */
const branches: Parser<Branches> = parser('for_each_goal', (input) => {
  const [first, last]: Code[][] = [[], []];
  let repeated: Code | null = null;
  do {
    const parsed = tactic.parse(input);
    const code = parsed === FAIL ? IDTAC : parsed;
    if (!repeated && input.accept('..')) repeated = code;
    else (repeated ? last : first).push(code);
  } while (input.accept('|'));
  return { first, repeated, last };
});

function infix(operator: ';' | '+' | '||'): Rule<Code>[] {
  const build = (left: Code, right: Code, loc: Loc): Code => ({ kind: 'Infix', operator, left, right, loc });
  return [rule([tactic, operator, binderTactic], build), rule([tactic, operator, tactic], build)];
}

addAt(
  4,
  ...infix(';'),
  rule([tactic, ';', '[', opt('>'), branches, ']'], (before, together, given, loc): Code => {
    if (!together) return { kind: 'Dispatch', before, branches: given, loc };
    const right: Code = { kind: 'Dispatch', before: null, branches: given, loc };
    return { kind: 'Infix', operator: ';', left: before, right, loc };
  }),
);

const range = seq([natural, opt(seq(['-', natural], (to) => to))], (from, to) => ({ from, to }));

export const goalSelector: Parser<GoalSelector> = choice<GoalSelector>(
  rule([many1(range, ',')], (ranges) =>
    ranges.length === 1 && ranges[0].to === null
      ? { kind: 'nth', index: ranges[0].from }
      : { kind: 'ranges', ranges: ranges.map(({ from, to }) => [from, to ?? from]) },
  ),
  rule(['[', ident, ']'], (goal) => ({ kind: 'named', name: goal })),
);

addAt(
  3,
  ...(['try', 'repeat', 'progress', 'once', 'exactly_once'] as const).map((tactical) =>
    rule([tactical, tactic], (body, loc): Code => ({ kind: 'Unary', tactical, body, loc })),
  ),
  rule(['only', goalSelector, ':', tactic], (selector, body, loc) => ({ kind: 'Only', selector, body, loc })),
);

addAt(
  2,
  ...infix('+'),
  ...infix('||'),
  rule(['tryif', tactic, 'then', tactic, 'else', tactic], (test, then, otherwise, loc) => ({
    kind: 'TryIf',
    test,
    then,
    otherwise,
    loc,
  })),
);

const written = (expr: Expr, context: string | null = null): MatchPattern => ({
  context,
  written: expr,
  resolved: null,
  isOpen: false,
});

const matchPattern = choice<MatchPattern>(
  rule(['context', opt(ident), '[', lconstr, ']'], (id, expr) => written(expr, id ?? ANONYMOUS)),
  rule([lconstr], (expr) => written(expr)),
);

const hypothesisPattern = choice<HypothesisPattern>(
  rule([name, ':', matchPattern], ({ value }, type) => ({ name: value, body: null, type })),
  rule([name, ':=', '[', matchPattern, ']', ':', matchPattern], ({ value }, body, type) => ({
    name: value,
    body,
    type,
  })),
  rule([name, ':=', matchPattern], ({ value }, body) =>
    body.context === null && body.written?.kind === 'Cast'
      ? { name: value, body: written(body.written.body), type: written(body.written.type) }
      : { name: value, body, type: written(holeExpr()) },
  ),
);

const catchAll = rule(['_', '=>', tactic], (body): MatchRule => ({ hypotheses: [], pattern: null, body }));
const goalRule = (hypotheses: HypothesisPattern[], pattern: MatchPattern, body: Code) => ({
  hypotheses,
  pattern,
  body,
});
const hypothesisPatterns = many(hypothesisPattern, ',');

const goalRules = many1(
  choice<MatchRule>(
    catchAll,
    rule(['[', hypothesisPatterns, '|-', matchPattern, ']', '=>', tactic], goalRule),
    rule([hypothesisPatterns, '|-', matchPattern, '=>', tactic], goalRule),
  ),
  '|',
);

const termRules = many1(
  choice<MatchRule>(
    catchAll,
    rule([matchPattern, '=>', tactic], (pattern, body) => ({ hypotheses: [], pattern, body })),
  ),
  '|',
);

function matchRules(keyword: MatchKeyword): Rule<Code>[] {
  const onGoal =
    (reverse: boolean) =>
    (_: boolean, rules: MatchRule[], loc: Loc): Code => ({ kind: 'MatchGoal', keyword, reverse, rules, loc });
  return [
    rule([keyword, 'goal', 'with', opt('|'), goalRules, 'end'], onGoal(false)),
    rule([keyword, 'reverse', 'goal', 'with', opt('|'), goalRules, 'end'], onGoal(true)),
    rule([keyword, tactic, 'with', opt('|'), termRules, 'end'], (subject, _, rules, loc) => ({
      kind: 'MatchTerm',
      keyword,
      subject,
      rules,
      loc,
    })),
  ];
}

const message = many(
  choice<MessageToken>(
    rule([locatedIdent], (id) => id),
    rule([string], (text) => text),
    rule([natural], (n) => n),
  ),
);

const unit = rule(['()'], (loc): Code => ({ kind: 'Data', type: 'unit', data: null, loc }));

const tacticArgument = choice<Code>(
  unit,
  rule([tacticValueEntry], (code) => code),
  rule([constr], (expr, loc) =>
    expr.kind === 'Ref' && !expr.levels
      ? { kind: 'Name', name: expr.name, isArgument: true, loc }
      : { kind: 'Data', type: 'term', data: expr, loc },
  ),
);

tacticValueEntry.add(rule(['ltac', ':', '(', tactic, ')'], (code) => code));

addAt(
  1,
  ...(['match', 'lazymatch', 'multimatch'] as const).flatMap(matchRules),
  ...(['first', 'solve'] as const).map((tactical) =>
    rule([tactical, '[', many(tactic, '|'), ']'], (tactics, loc): Code => ({
      kind: 'Alternatives',
      tactical,
      tactics,
      loc,
    })),
  ),
  rule(['idtac', message], (tokens, loc) => ({ kind: 'Idtac', message: tokens, loc })),
  ...(['fail', 'gfail'] as const).map((word) =>
    rule([word, opt(orVariable(natural)), message], (level, tokens, loc): Code => {
      return { kind: 'Fail', global: word === 'gfail', level: level ?? 0, message: tokens, loc };
    }),
  ),
  rule([simpleTacticEntry], (code) => code),
  rule([tacticValueEntry], (code) => code),
  rule([qualid, many(tacticArgument)], (callee, args, loc): Code => {
    const head: Code = { kind: 'Name', name: callee, isArgument: false, loc: callee.loc };
    return args.length === 0 ? head : { kind: 'Call', callee: head, args, loc };
  }),
);

addAt(
  0,
  rule(['(', tactic, ')'], (code) => code),
  rule(['[', '>', branches, ']'], (given, loc) => ({ kind: 'Dispatch', before: null, branches: given, loc })),
  unit,
  rule([integer], (data, loc) => ({ kind: 'Data', type: 'number', data, loc })),
  rule([qualid], (reference, loc) => ({ kind: 'Name', name: reference, isArgument: false, loc })),
);

/** Resolved Ltac code as text. */
import { brk, hov, hv, join, newline, space, vbox, type Doc } from '../../base/doc';
import { ANONYMOUS } from '../../base/names';
import type { Env } from '../../kernel/env';
import { showPattern } from '../../print/terms';
import type { GoalSelector } from '../../proof/goal-list';
import { qualidText } from '../../state/nametab';
import { spaced } from './argument';
import type { Branches, Code, CodeOf, MatchPattern, MatchRule, MessageToken } from './code';
import { notations, primitives, tacticName, valueKinds } from './registry';

export const showString = (text: string): string => `"${text.replaceAll('"', '""')}"`;

export function showToken(token: MessageToken): string {
  return typeof token === 'string' ? showString(token) : typeof token === 'number' ? String(token) : token.value;
}

function showSelector(selector: GoalSelector): string {
  switch (selector.kind) {
    case 'all':
      return 'all';
    case 'single':
      return '!';
    case 'nth':
      return String(selector.index);
    case 'named':
      return `[${selector.name}]`;
    case 'ranges':
      return selector.ranges.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(', ');
  }
}

function showMatchPattern(env: Env, { context, resolved }: MatchPattern): Doc {
  const pattern = resolved ? showPattern(env, resolved) : '_';
  return context === null ? pattern : ['context ', context === ANONYMOUS ? '' : context, '[ ', pattern, ' ]'];
}

function showRule(env: Env, { hypotheses, pattern, body }: MatchRule, onGoal: boolean): Doc {
  const show = (part: MatchPattern) => showMatchPattern(env, part);
  const premises = hypotheses.map(({ name, body: value, type }) =>
    value ? [name, ':=', show(value), ':', show(type)] : [name, ':', show(type)],
  );
  const before = premises.length > 0 ? [hv(0, join(premises, [',', space])), space] : '';
  const arrow = (left: Doc) => [left, space, '=>', brk(1, 4), showCode(env, body)];
  if (!pattern) return ['| ', hov(0, arrow('_'))];
  return ['| ', hov(0, onGoal ? [before, hov(0, arrow(['|-', space, show(pattern)]))] : arrow(show(pattern)))];
}

function showMatch(env: Env, code: CodeOf<'MatchTerm' | 'MatchGoal'>): Doc {
  const subject = code.kind === 'MatchTerm' ? showCode(env, code.subject) : code.reverse ? 'reverse goal' : 'goal';
  const rules = code.rules.map((rule) => [newline, showRule(env, rule, code.kind === 'MatchGoal')]);
  return hov(0, code.keyword, ' ', subject, ' with', rules, newline, 'end');
}

function bracketed(open: string, parts: readonly Doc[]): Doc {
  return hv(0, open, open === '[' ? ' ' : '', join(parts, [space, '| ']), ' ]');
}

function showBranches(env: Env, open: string, { first, repeated, last }: Branches): Doc {
  const show = (code: Code) => showCode(env, code);
  const rest = !repeated
    ? []
    : repeated.kind === 'Idtac' && repeated.message.length === 0
      ? ['..']
      : [[show(repeated), '..']];
  return bracketed(open, [...first.map(show), ...rest, ...last.map(show)]);
}

function showLet(env: Env, { recursive, bindings, body }: CodeOf<'Let'>): Doc {
  const clauses = bindings.map(({ name, value }, i) => {
    const [parameters, inner] = value.kind === 'Fun' ? [value.parameters, value.body] : [[], value];
    const keyword = i > 0 ? 'with' : recursive ? 'let rec' : 'let';
    return hov(0, [keyword, name, ...parameters, ':='].join(' '), brk(1, 1), showCode(env, inner));
  });
  return vbox(0, hv(0, join(clauses, space), space, 'in'), newline, showCode(env, body));
}

function showNotation(env: Env, { name, args }: CodeOf<'TacticNotation'>): [Doc, number] {
  const notation = notations.get(env).get(name);
  if (!notation) return [`<${name.text}>`, 0];
  let next = 0;
  const showItem = (code: Code, separator: string | null): Doc => {
    if (code.kind !== 'Data') return showCode(env, code, 0);
    const { argument } = valueKinds.get(code.type);
    if (!separator) return argument.show(code.data, env);
    return join(
      (code.data as unknown[]).map((one) => argument.show([one], env)),
      separator,
    );
  };
  const items = notation.items.map((item) =>
    typeof item === 'string' ? item : showItem(args[next++], item.separator),
  );
  return [hov(2, spaced(items)), notation.level];
}

function showData(env: Env, { type, data }: CodeOf<'Data'>, isArgument: boolean): [Doc, number] {
  const { argument, quoted } = valueKinds.get(type);
  const text = argument.show(data, env);
  if (quoted) return [[type, ':(', text, ')'], 0];
  if (type === 'term') return [isArgument ? text : ['constr:(', text, ')'], 0];
  return [text, ['name', 'unit', 'number'].includes(type) ? 0 : 1];
}

function showArgument(env: Env, code: Code): Doc {
  if (code.kind === 'Data') {
    const [text, level] = showData(env, code, true);
    const isBare = valueKinds.get(code.type).quoted
      ? code.type === 'constr'
      : level === 0 && code.type !== 'number' && code.type !== 'unit';
    return isBare ? text : ['ltac:(', text, ')'];
  }
  return code.kind === 'LtacVariable' || code.kind === 'Defined'
    ? showCode(env, code)
    : ['ltac:(', showCode(env, code), ')'];
}

function layOut(env: Env, code: Code): [Doc, number] {
  const at = (level: number, part: Code) => showCode(env, part, level);
  switch (code.kind) {
    case 'Name':
      return [qualidText(code.name), 0];
    case 'LtacVariable':
      return [code.id, 0];
    case 'Defined':
      return [tacticName(env, code.name), 0];
    case 'Call':
      return [hov(1, join([at(0, code.callee), ...code.args.map((arg) => showArgument(env, arg))], space)), 1];
    case 'Data':
      return showData(env, code, false);
    case 'Primitive': {
      const { row, level } = primitives.get(code.name);
      return [hov(1, row.show(code.args, env)), Math.max(level, 1)];
    }
    case 'Builtin':
      return [`<${code.name}>`, 0];
    case 'TacticNotation':
      return showNotation(env, code);
    case 'Fun':
      return [hov(2, ['fun', ...code.parameters, '=>'].join(' '), space, at(5, code.body)), 5];
    case 'Let':
      return [showLet(env, code), 5];
    case 'MatchTerm':
    case 'MatchGoal':
      return [showMatch(env, code), 1];
    case 'Infix':
      return code.operator === ';'
        ? [hov(1, at(4, code.left), ';', space, at(3, code.right)), 4]
        : [hov(1, at(1, code.left), space, code.operator, brk(1, 1), at(2, code.right)), 2];
    case 'Dispatch':
      return code.before
        ? [hov(1, at(4, code.before), ';', space, showBranches(env, '[', code.branches)), 4]
        : [showBranches(env, '[>', code.branches), 4];
    case 'Unary':
      return [hov(1, code.tactical, space, at(3, code.body)), 3];
    case 'TryIf':
      return [
        hov(1, join(['tryif', at(3, code.test), 'then', at(3, code.then), 'else', at(3, code.otherwise)], space)),
        3,
      ];
    case 'Alternatives': {
      const parts = code.tactics.map((part) => at(5, part));
      return [[code.tactical, space, bracketed('[', parts)], 4];
    }
    case 'Only':
      return [hov(1, `only ${showSelector(code.selector)}:`, space, at(3, code.body)), 3];
    case 'Idtac':
      return [hov(1, join(['idtac', ...code.message.map(showToken)], space)), code.message.length > 0 ? 1 : 0];
    case 'Fail': {
      const tokens = code.level === 0 ? code.message : [code.level, ...code.message];
      return [hov(1, join([code.global ? 'gfail' : 'fail', ...tokens.map(showToken)], space)), 0];
    }
  }
}

/** In parentheses if it binds more loosely than `level`. */
export function showCode(env: Env, code: Code, level = 5): Doc {
  const [text, own] = layOut(env, code);
  return own > level ? ['(', text, ')'] : text;
}

/**
 * Extensible entries of the grammar, which parse as camlp5's do, since Coq's notations are specified in its terms.
 *
 * An entry has numbered levels, the higher the looser. The rules of a level form a tree of shared prefixes, in which
 * the parser looks ahead through plain tokens but otherwise never goes back. In its own rules, an entry stands for: a
 * left operand, at the start; the same or the next level according to associativity, at the end; any level elsewhere.
 */
import { FatalError, anomaly } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { PMap, type PSet } from '../../base/pmap';
import { Table, type HasTables, type Tables } from '../../base/table';
import { loadedPlugins } from '../../state/plugins';
import type { Session } from '../../state/session';
import { SyntaxError } from '../lexer';
import { addKeywords, reserveKeywords } from './keywords';
import { FAIL, keywordsOfItem, Parser, rule, type Item, type Parsed, type Rule, type Values } from './parser';
import { TokenStream } from './stream';
import { DEEPEST_NESTING, NESTING_TOO_DEEP } from '../../base/limits';

export type Associativity = 'left' | 'right' | 'none';

interface Tree {
  readonly tokens: PMap<string, Tree>;
  /** In the order in which they are tried. */
  readonly branches: readonly { readonly parser: Parser<unknown>; readonly rest: Tree }[];
  readonly action: Rule<unknown>['action'] | null;
  /** Whether the action is newer than a rule that goes on with optional items, and so hides that rule's short form. */
  readonly overrides: boolean;
  readonly hasTokens: boolean;
}

const EMPTY: Tree = { tokens: PMap.empty(), branches: [], action: null, overrides: false, hasTokens: false };
const RANKS = { token: 0, phrase: 1, optional: 2 };

function insert(tree: Tree, { items, action }: Rule<unknown>, index: number): Tree {
  if (index === items.length)
    return { ...tree, action, overrides: tree.branches.some(({ parser }) => parser.rank === 'optional') };
  const item = items[index];
  const below = (rest: Tree) => insert(rest, { items, action }, index + 1);
  if (typeof item === 'string')
    return { ...tree, tokens: tree.tokens.set(item, below(tree.tokens.get(item) ?? EMPTY)), hasTokens: true };
  const branches = tree.branches.slice();
  const shared = branches.findIndex(({ parser }) => parser.key === item.key);
  if (shared >= 0) branches[shared] = { parser: item, rest: below(branches[shared].rest) };
  else {
    const before = branches.filter(({ parser }) => RANKS[parser.rank] < RANKS[item.rank]).length;
    branches.splice(before, 0, { parser: item, rest: below(EMPTY) });
  }
  return { ...tree, branches };
}

interface Level {
  readonly level: number;
  readonly associativity: Associativity;
  readonly prefix: Tree;
  /** The rules that start with a left operand, without it. */
  readonly suffix: Tree;
}

export interface Placement {
  /** By default the loosest. It is created if it does not exist. */
  readonly level?: number;
  /** For a level that is created; by default `left`. */
  readonly associativity?: Associativity;
}

/** Rules added by the state, newest first. Each cell remembers the levels that it and the older ones make. */
interface Extension {
  readonly placement: Placement;
  readonly rules: () => readonly Rule<unknown>[];
  readonly older: Extension | null;
  base: readonly Level[] | null;
  levels: readonly Level[];
}

const extensions = new Table<PMap<string, Extension>>('grammar', PMap.empty());
let entryCount = 0;

export interface EntryOptions {
  /** Loosest first. By default there is the single level 0. */
  readonly levels?: readonly (readonly [number, Associativity])[];
  /** After a syntax error in one alternative, try the others. It lets unrelated files define commands that start alike. */
  readonly backtracks?: boolean;
}

export class Entry<T> extends Parser<T> {
  readonly key = `entry ${entryCount++}`;
  readonly description: string;
  /** In the entry's own rules: the level below the rule's. */
  readonly next: Parser<T> = new EntryLevel(this, NaN);
  private readonly builtIn: { placement: Placement; plugin?: string; rules: readonly Rule<T>[] }[] = [];
  private bases = new WeakMap<PSet<string>, readonly Level[]>();
  /** How many of its phrases are open around the one being read. */
  private depth = 0;
  private lastTables: Tables | null = null;
  private lastLevels: readonly Level[] = [];

  constructor(
    readonly name: string,
    private readonly options: EntryOptions = {},
  ) {
    super();
    this.description = `[${name}]`;
  }

  /** An entry without a name, whose rules reserve no keyword. */
  static fixed<T>(rules: readonly Rule<T>[]): Entry<T> {
    const entry = new Entry<T>('');
    entry.builtIn.push({ placement: {}, rules });
    return entry;
  }

  /** Adds built-in rules, at load time. Of two that apply, the earlier in one call wins, and otherwise the later call. */
  add(...rules: Rule<T>[]): this {
    return this.addAt({}, ...rules);
  }

  /** With a `plugin`, the rules and their keywords count only once it is loaded. */
  addAt({ plugin, ...placement }: Placement & { readonly plugin?: string }, ...rules: Rule<T>[]): this {
    this.builtIn.push({ placement, plugin, rules });
    reserveKeywords(new Set(rules.flatMap(({ items }) => items.flatMap(keywordsOfItem))), plugin);
    this.bases = new WeakMap();
    this.lastTables = null;
    return this;
  }

  /**
   * Adds rules to the state, from the `open` of a library object. They are built when the entry is next used, so
   * the caller lists the `keywords` that they need.
   */
  extend(session: Session, placement: Placement, keywords: readonly string[], rules: () => readonly Rule<T>[]): void {
    addKeywords(session, keywords);
    session.update(extensions, (all) =>
      all.set(this.key, { placement, rules, older: all.get(this.key) ?? null, base: null, levels: [] }),
    );
  }

  at(level: number): Parser<T> {
    return new EntryLevel(this, level);
  }

  parse(input: TokenStream): Parsed<T> {
    return this.parseAt(input, Infinity);
  }

  /** Parses a whole string. */
  parseText(holder: HasTables, text: string): T {
    const input = new TokenStream(holder, text);
    const value = this.expect(input);
    return input.peek().kind === 'end' ? value : input.error(`end of input expected after ${this.description}`);
  }

  /** The rules of each level, loosest first, in the order in which they are tried. */
  describe(holder: HasTables): { level: number; associativity: Associativity; rules: Item[][] }[] {
    const paths = ({ tokens, branches, action }: Tree): Item[][] => [
      ...tokens
        .keys()
        .sort()
        .flatMap((token) => paths(tokens.get(token) ?? EMPTY).map((rest) => [token, ...rest])),
      ...branches.flatMap(({ parser, rest }) => paths(rest).map((items) => [parser, ...items])),
      ...(action ? [[]] : []),
    ];
    return this.levelsOf(holder.tables).map(({ level, associativity, prefix, suffix }) => {
      return { level, associativity, rules: [...paths(suffix).map((rest) => [this, ...rest]), ...paths(prefix)] };
    });
  }

  parseAt(input: TokenStream, limit: number): Parsed<T> {
    if (this.depth >= DEEPEST_NESTING) throw new FatalError(NESTING_TOO_DEEP, input.locFrom(input.position));
    this.depth++;
    try {
      return this.parseNested(input, limit);
    } finally {
      this.depth--;
    }
  }

  private parseNested(input: TokenStream, limit: number): Parsed<T> {
    const levels = this.levelsOf(input.tables);
    const start = input.position;
    for (let i = 0; i < levels.length; i++) {
      const level = levels[i];
      // The tightest level is always allowed, so that its rules can end with the next one.
      if (level.prefix === EMPTY || (level.level > limit && i < levels.length - 1)) continue;
      const value = this.walk(input, level.prefix, level, [], start, null);
      if (value !== FAIL) return this.continueAt(input, limit, start, value as T);
    }
    return FAIL;
  }

  /** Extends a left operand for as long as a rule of a level up to `limit` applies. */
  continueAt(input: TokenStream, limit: number, start: number, operand: T): T {
    const levels = this.levelsOf(input.tables);
    for (let i = levels.length - 1, depth = this.depth; i >= 0 && levels[i].level <= limit; i--) {
      const level = levels[i];
      if (level.suffix === EMPTY || (level.suffix.branches.length === 0 && !tokenBranch(input, level.suffix))) continue;
      const before = input.position;
      const value = this.walk(input, level.suffix, level, [operand], start, null);
      if (value === FAIL || input.position === before) continue;
      if (++depth > DEEPEST_NESTING) throw new FatalError(NESTING_TOO_DEEP, input.locFrom(before));
      operand = value as T;
      i = levels.length;
    }
    return operand;
  }

  override resume(input: TokenStream, start: number, value: T): Parsed<T> {
    const before = input.position;
    const extended = this.continueAt(input, Infinity, start, value);
    return input.position === before ? FAIL : extended;
  }

  /** `previous` is the item just parsed, if the rule has consumed anything. */
  private walk(
    input: TokenStream,
    tree: Tree,
    level: Level,
    values: unknown[],
    start: number,
    previous: Item | null,
  ): unknown {
    const position = input.position;
    const count = values.length;
    let furthest: SyntaxError | null = null;
    for (let i = tree.hasTokens ? -1 : 0; i < tree.branches.length; i++) {
      let value: unknown;
      if (!this.options.backtracks) value = this.follow(input, tree, i, level, values, start, previous, false);
      else
        try {
          value = this.follow(input, tree, i, level, values, start, previous, false);
        } catch (error) {
          if (!(error instanceof SyntaxError)) throw error;
          if (!furthest || (error.loc?.start ?? 0) > (furthest.loc?.start ?? 0)) furthest = error;
          value = FAIL;
        }
      if (value !== FAIL && !(tree.overrides && input.position === position)) return value;
      input.position = position;
      if (values.length > count) values.length = count;
    }
    if (furthest) throw furthest;
    if (tree.action) return tree.action(values, input.locFrom(start));
    if (previous === null) return FAIL;
    for (let i = 0; i < tree.branches.length; i++) {
      const value = this.follow(input, tree, i, level, values, start, previous, true);
      if (value !== FAIL) return value;
    }
    return FAIL;
  }

  /** Tries one branch of the tree, or for -1 its tokens. */
  private follow(
    input: TokenStream,
    tree: Tree,
    index: number,
    level: Level,
    values: unknown[],
    start: number,
    previous: Item | null,
    loosely: boolean,
  ): unknown {
    const position = input.position;
    if (index < 0) {
      const rest = tokenBranch(input, tree);
      return rest ? this.afterToken(input, rest, level, values, start, input.next().text) : FAIL;
    }
    const { parser, rest } = tree.branches[index];
    let value: unknown;
    if (parser !== this && parser !== this.next) value = loosely ? parser.parseLoosely(input) : parser.parse(input);
    else if (loosely || (parser === this && (rest.hasTokens || rest.branches.length > 0))) value = this.parse(input);
    else
      value = this.parseAt(input, parser === this && level.associativity === 'right' ? level.level : level.level - 1);
    if (value === FAIL) return FAIL;

    values.push(value);
    if (parser.rank === 'token') return this.afterToken(input, rest, level, values, start, parser);
    if (input.position === position) return this.walk(input, rest, level, values, start, previous);
    let result = this.walk(input, rest, level, values, start, parser);
    if (result === FAIL && (value = parser.resume(input, position, value)) !== FAIL) {
      values[values.length - 1] = value;
      result = this.walk(input, rest, level, values, start, parser);
    }
    return result === FAIL ? this.reportExpected(input, rest, parser) : result;
  }

  private afterToken(
    input: TokenStream,
    rest: Tree,
    level: Level,
    values: unknown[],
    start: number,
    token: Item,
  ): unknown {
    const result = this.walk(input, rest, level, values, start, token);
    if (result === FAIL && rest.branches.some(({ parser }) => parser.rank !== 'token'))
      this.reportExpected(input, rest, token);
    return result;
  }

  private reportExpected(input: TokenStream, tree: Tree, previous: Item): never {
    const describe = (item: Item) => (typeof item === 'string' ? `'${item}'` : item.description);
    const expected = (node: Tree): string[] => [
      ...node.tokens.keys().sort().map(describe),
      ...node.branches.flatMap(({ parser, rest }) =>
        parser.rank === 'optional' || parser.description === '[lookahead]' ? expected(rest) : [parser.description],
      ),
    ];
    const place = this.name ? ` (in [${this.name}])` : '';
    return input.error(`${[...new Set(expected(tree))].join(' or ')} expected after ${describe(previous)}${place}`);
  }

  private withRules(levels: readonly Level[], placement: Placement, rules: readonly Rule<unknown>[]): readonly Level[] {
    const number = placement.level ?? levels[0].level;
    const associativity = placement.associativity ?? 'left';
    let level = levels.find((l) => l.level === number) ?? {
      level: number,
      associativity,
      prefix: EMPTY,
      suffix: EMPTY,
    };
    for (let i = rules.length - 1; i >= 0; i--)
      level =
        rules[i].items[0] === this
          ? { ...level, suffix: insert(level.suffix, rules[i], 1) }
          : { ...level, prefix: insert(level.prefix, rules[i], 0) };
    return [...levels.filter((l) => l.level > number), level, ...levels.filter((l) => l.level < number)];
  }

  private baseLevels(plugins: PSet<string>): readonly Level[] {
    let levels = this.bases.get(plugins);
    if (levels) return levels;
    const declared = this.options.levels ?? [[0, 'left']];
    levels = declared.map(([level, associativity]) => ({ level, associativity, prefix: EMPTY, suffix: EMPTY }));
    for (const { placement, plugin, rules } of this.builtIn)
      if (!plugin || plugins.has(plugin)) levels = this.withRules(levels, placement, rules);
    this.bases.set(plugins, levels);
    return levels;
  }

  private levelsOf(tables: Tables): readonly Level[] {
    if (tables === this.lastTables) return this.lastLevels;
    const base = this.baseLevels(loadedPlugins.get(tables));
    const pending: Extension[] = [];
    let cell = extensions.get(tables).get(this.key) ?? null;
    for (; cell && cell.base !== base; cell = cell.older) pending.push(cell);
    let levels = cell ? cell.levels : base;
    for (const extension of pending.reverse()) {
      extension.levels = levels = this.withRules(levels, extension.placement, extension.rules());
      extension.base = base;
    }
    this.lastTables = tables;
    return (this.lastLevels = levels);
  }
}

function tokenBranch(input: TokenStream, tree: Tree): Tree | undefined {
  const { kind, text } = input.peek();
  return kind === 'keyword' || kind === 'ident' || kind === 'number' ? tree.tokens.get(text) : undefined;
}

export class EntryLevel<T> extends Parser<T> {
  readonly key: string;

  constructor(
    readonly entry: Entry<T>,
    readonly level: number,
  ) {
    super();
    this.key = `${entry.key} level ${level}`;
  }

  get description(): string {
    return !Number.isFinite(this.level) ? this.entry.description : `[${this.entry.name} level ${this.level}]`;
  }

  parse(input: TokenStream): Parsed<T> {
    if (Number.isNaN(this.level)) anomaly(`the next level of ${this.entry.name} is used outside its rules`);
    return this.entry.parseAt(input, this.level);
  }

  override parseLoosely(input: TokenStream): Parsed<T> {
    return this.entry.parse(input);
  }

  override resume(input: TokenStream, start: number, value: T): Parsed<T> {
    return this.entry.resume(input, start, value);
  }
}

/** Alternatives inside a rule. Their keywords are reserved with that rule. */
class Choice<T> extends Parser<T> {
  readonly key = this;
  readonly description: string;
  override readonly rank: 'phrase' | 'optional';
  private readonly entry: Entry<T>;

  constructor(private readonly rules: readonly Rule<T>[]) {
    super();
    const firsts = rules.flatMap(({ items }) => items.slice(0, 1));
    this.description = [...new Set(firsts.map((i) => (typeof i === 'string' ? `'${i}'` : i.description)))].join(' or ');
    const canBeEmpty = (item: Item) => typeof item !== 'string' && item.rank === 'optional';
    this.rank = rules.some(({ items }) => items.every(canBeEmpty)) ? 'optional' : 'phrase';
    this.entry = Entry.fixed(rules);
  }

  parse(input: TokenStream): Parsed<T> {
    return this.entry.parse(input);
  }

  override keywords(): readonly string[] {
    return this.rules.flatMap(({ items }) => items.flatMap(keywordsOfItem));
  }
}

export const choice = <T>(...rules: Rule<T>[]): Parser<T> => new Choice(rules);

/** A single rule as a parser: `opt(seq(['as', ident], (id) => id))`. */
export function seq<const I extends readonly Item[], T>(
  items: I,
  action: (...values: [...Values<I>, Loc]) => T,
): Parser<T> {
  return choice(rule(items, action));
}

/** The item's value, after a token. */
export const after = <T>(token: string, item: Parser<T>): Parser<T> =>
  choice<T>({ items: [token, item], action: ([value]) => value as T });

export const between = <T>(open: string, item: Parser<T>, close: string): Parser<T> =>
  choice<T>({ items: [open, item, close], action: ([value]) => value as T });

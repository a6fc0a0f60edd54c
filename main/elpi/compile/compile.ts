/** From source text to a unit: accumulated files, namespaces, shortened names and macros. */
import { compileError, type Place } from '../errors';
import type { Source } from '../syntax/lexer';
import { parseProgram } from '../syntax/program';
import { isVariableName, parseTerm } from '../syntax/terms';
import { mapRule, type ClauseAttributes, type Expr, type Item, type Macro, type TypeExpr } from '../syntax/tree';
import { TermScope, type Names } from './scope';
import type { Signature } from './signature';
import { spillClause, spillGoal } from './spill';
import type { Clique, Unit, UnitClause } from './unit';

export interface CompileOptions extends Pick<Names, 'quotation' | 'backquoted'> {
  /** The files that `accumulate name` in the file `from` loads: a module's signature comes before it. */
  readonly load?: (name: string, from: string, signatureOnly: boolean) => readonly Source[] | null;
  /** For a prelude, which is known to compile and is never saved: a clause is compiled when its predicate is first called. */
  readonly lazily?: boolean;
}

function headNames(clause: Expr): string[] {
  if (clause.kind === 'lambda') return headNames(clause.body);
  const head = clause.kind === 'apply' ? clause.head : clause;
  const args = clause.kind === 'apply' ? clause.args : [];
  if (head.kind !== 'name' && head.kind !== 'global') return [];
  if (head.name === ':-' || head.name === 'pi') return args.slice(0, 1).flatMap(headNames);
  if (head.name === ',' || head.name === '::') return args.flatMap(headNames);
  return isVariableName(head.name) || head.name.startsWith('@') ? [] : [head.name];
}

/** The names that the items define, which a namespace around them prefixes. */
function definedNames(items: readonly Item[]): string[] {
  const shortened = new Set<string>();
  return items.flatMap((item) => {
    if (item.kind === 'shorten') shortened.add(item.short);
    if (item.kind === 'clause') return headNames(item.clause).filter((name) => !shortened.has(name));
    if (item.kind === 'block')
      return definedNames(item.items).map((name) => (item.name ? `${item.name}.${name}` : name));
    if (item.kind === 'abbreviation') return [item.abbreviation.name];
    return item.kind === 'type' || item.kind === 'kind' || item.kind === 'mode' ? [item.name] : [];
  });
}

function qualifyType(type: TypeExpr, qualify: Names['qualify']): TypeExpr {
  if (type.kind === 'arrow')
    return { kind: 'arrow', from: qualifyType(type.from, qualify), to: qualifyType(type.to, qualify) };
  return type.kind === 'apply'
    ? { kind: 'apply', name: qualify(type.name), args: type.args.map((arg) => qualifyType(arg, qualify)) }
    : type;
}

type Growing<T> = { -readonly [K in keyof T]: T[K] extends readonly (infer E)[] ? E[] : T[K] };

class LazyClause implements UnitClause {
  private compiled: Expr | null = null;

  constructor(
    readonly attributes: ClauseAttributes,
    readonly predicate: string,
    private readonly compile: () => Expr,
  ) {}

  get clause(): Expr {
    return (this.compiled ??= this.compile());
  }
}

class Compiler {
  private readonly unit: Growing<Unit> = {
    clauses: [],
    kinds: [],
    types: [],
    abbreviations: [],
    modes: [],
    cliques: [],
    macros: [],
    files: [],
  };
  private readonly macros = new Map<string, Macro>();
  private readonly clauses: (Omit<UnitClause, 'clause'> & { readonly resolve: () => Expr })[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly options: CompileOptions,
  ) {}

  compile(sources: readonly Source[]): Unit {
    this.block(
      sources.flatMap((source) => this.inlineFiles(parseProgram(source))),
      '',
      (name) => name,
      null,
    );
    const unit = { ...this.unit, macros: [...this.macros.values()] };
    const signature = this.signature.extend(unit);
    const compiled: Unit = {
      ...unit,
      clauses: this.clauses.map(({ attributes, predicate, resolve }): UnitClause => {
        if (predicate === undefined) return { attributes, clause: spillClause(signature, resolve()) };
        return new LazyClause(attributes, predicate, () => spillClause(signature, resolve()));
      }),
      cliques: unit.cliques.map(({ predicates, rules }) => ({
        predicates,
        rules: rules.map(({ condition, rule }) => {
          const { guard, result } = rule;
          const spilled = {
            guard: guard && spillGoal(signature, guard),
            result: result && { ...result, goal: spillGoal(signature, result.goal) },
          };
          return { condition, rule: { ...rule, ...spilled } };
        }),
      })),
    };
    this.signature.remember(compiled, signature);
    return compiled;
  }

  /** Each file is loaded once, as a block, so that what it shortens stays in it. */
  private inlineFiles(items: readonly Item[]): Item[] {
    return items.map((item) => {
      if (item.kind === 'block') return { ...item, items: this.inlineFiles(item.items) };
      if (item.kind !== 'accumulate') return item;
      const { file, place, signatureOnly } = item;
      const sources =
        this.options.load?.(file, place.file, signatureOnly) ?? compileError(`Cannot find the file ${file}.`, place);
      const fresh = sources.filter(
        (source) => !this.signature.files.has(source.file) && !this.unit.files.includes(source.file),
      );
      this.unit.files.push(...fresh.map((source) => source.file));
      return {
        kind: 'block',
        name: null,
        clique: null,
        items: fresh.flatMap((source) => this.inlineFiles(parseProgram(source))),
        place,
      };
    });
  }

  private block(items: readonly Item[], prefix: string, outer: Names['qualify'], clique: Growing<Clique> | null): void {
    const { unit } = this;
    const renamed = new Map<string, string>();
    const qualify = (name: string) => renamed.get(name) ?? outer(name);
    const macro = (name: string) => this.macros.get(name) ?? this.signature.macros.get(name);
    const names = { ...this.options, qualify, macro };
    const scope = () => TermScope.of(names);
    for (const item of items) {
      switch (item.kind) {
        case 'clause': {
          const heads = this.options.lazily ? headNames(item.clause) : [];
          const resolved = heads.length === 1 ? null : scope().resolve(item.clause);
          this.clauses.push({
            attributes: item.attributes,
            predicate: resolved ? undefined : qualify(heads[0]),
            resolve: () => resolved ?? scope().resolve(item.clause),
          });
          break;
        }
        case 'kind':
          unit.kinds.push({ name: qualify(item.name), arity: item.arity });
          break;
        case 'type':
          unit.types.push({ ...item, name: qualify(item.name), type: qualifyType(item.type, qualify) });
          break;
        case 'mode':
          unit.modes.push({ ...item, name: qualify(item.name) });
          break;
        case 'abbreviation':
          unit.abbreviations.push({
            ...item.abbreviation,
            name: qualify(item.abbreviation.name),
            body: qualifyType(item.abbreviation.body, qualify),
          });
          break;
        case 'macro':
          if (this.macros.has(item.macro.name))
            compileError(`The macro ${item.macro.name} is declared twice.`, item.macro.body.place);
          this.macros.set(item.macro.name, item.macro);
          break;
        case 'shorten':
          renamed.set(item.short, outer(item.full));
          break;
        case 'local':
          renamed.set(item.name, `${item.name} ${item.place.file} ${item.place.start}`);
          break;
        case 'rule': {
          const shared = scope();
          const rule = mapRule(item.rule, (expr) => shared.resolve(expr));
          checkClique(
            clique,
            [...rule.kept, ...rule.removed].map(({ goal }) => goal),
            item.place,
          ).rules.push({ condition: item.attributes.condition, rule });
          break;
        }
        case 'block': {
          const inner = item.name ? `${prefix}${item.name}.` : prefix;
          const own = new Set(item.name ? definedNames(item.items) : []);
          const opened = item.clique && { predicates: item.clique.map(qualify), rules: [] };
          if (opened) unit.cliques.push(opened);
          this.block(item.items, inner, (name) => (own.has(name) ? inner + name : qualify(name)), opened);
        }
      }
    }
  }
}

function checkClique<C extends Clique>(clique: C | null, patterns: readonly Expr[], place: Place): C {
  if (!clique) compileError('A rule must be inside a constraint block.', place);
  const stranger = patterns.flatMap(headNames).find((name) => !clique.predicates.includes(name));
  if (stranger) compileError(`This rule matches ${stranger}, which its constraint block does not list.`, place);
  return clique;
}

/** The sources make one unit, which may use what the signature declares. */
export function compileUnit(signature: Signature, sources: readonly Source[], options: CompileOptions = {}): Unit {
  return new Compiler(signature, options).compile(sources);
}

export function compileQuery(signature: Signature, source: Source, options: CompileOptions = {}): Expr {
  const scope = TermScope.of({ ...options, qualify: (name) => name, macro: (name) => signature.macros.get(name) });
  return spillGoal(signature, scope.resolve(parseTerm(source)));
}

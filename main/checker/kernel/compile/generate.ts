/**
 * Generates JavaScript for a term. Evaluation is by value. Fixpoints become top-level functions of the variables that
 * they capture, their tail calls become loops, even under a constructor, and calls of known functions are direct.
 *
 * The source is made of fixed text and numbers only: every name of the user's stays in the table of constants.
 */
import { tabulate } from '../../base/arrays';
import { checkInterrupt } from '../../base/interrupt';
import type { Env } from '../env';
import { betaApply } from '../substitution';
import type { CaseTerm, ConstructTerm, ConstTerm, FixTerm, LambdaTerm, ProjTerm, Term, VarTerm } from '../term';
import { freeRels } from '../traversal';
import { atom, dataLiteral, fieldCount, literalValue, makeData } from './data';
import { KnownFix, type FixBlock, type Loop } from './fixpoints';
import { packingOf } from './packing';
import { RUNTIME, type Code, type Site, type Value } from './runtime';

/** Thrown for what only the lazy machine can evaluate, such as existential variables. */
export class NotCompilable {}

/** Code that takes exactly `arity` arguments. */
export interface Direct {
  readonly arity: number;
  readonly code: Code;
  /** The same for more arguments, where that saves making a closure. */
  taking?(count: number): Direct;
}

/** A global or a variable of the environment. Its value is computed when it is first needed. */
export interface Linked {
  readonly direct: Direct | null;
  /** A body that is better substituted than called, since it then evaluates only the arguments that it needs. */
  readonly inline: { readonly arity: number; readonly body: Term } | null;
  /** The value, when it is at hand. */
  readonly literal?: Value;
  value(): Value;
}

export interface Linker {
  readonly env: Env;
  link(term: ConstTerm | VarTerm): Linked;
  /** A variable of the environment itself, by its index there. */
  linkRel(index: number): Linked;
}

/** Engines limit the number of parameters. */
const MAX_ARITY = 200;
/** Each number of surplus arguments is another copy of a function's code. */
const MAX_SURPLUS = 3;
/** Copies of nested fixpoints multiply, so a large unit makes no more. */
const MAX_NAMES_FOR_COPIES = 5000;

/** What a bound variable is in the generated code: a name, or a function that can be called directly. */
type Binding = string | KnownFix;

/** Innermost first. It ends in a function for the remaining indices, which gives a number for a variable of the environment. */
interface Scope {
  readonly binding: Binding;
  readonly rest: Scope | Outer;
}
type Outer = (index: number) => Binding | number;

const bind = (rest: Scope | Outer, binding: Binding): Scope => ({ binding, rest });

function lookup(scope: Scope | Outer, index: number): Binding | number {
  for (; typeof scope !== 'function'; scope = scope.rest) if (index-- === 1) return scope.binding;
  return scope(index);
}

/** The body of the function being generated. */
interface Body {
  readonly lines: string[];
  /** The loop that it is a turn of, whose parameters a tail call assigns. */
  readonly self: Loop | null;
  /** Whether it must heed interruption. A loop that calls nothing and only descends into its argument ends soon. */
  mayRunLong: boolean;
  /** In a loop: the decreasing argument, and then its parts. */
  readonly descent: string[];
}

const POLL = 'tick();';

const lambdaCount = (term: Term): number => (term.kind === 'Lambda' ? 1 + lambdaCount(term.body) : 0);

const fixArity = ({ block }: FixTerm, index: number): number =>
  Math.max(block.decreasing[index] + 1, Math.min(lambdaCount(block.bodies[index]), MAX_ARITY));

const takenOf = (given: number, arity: number): number => Math.min(given, arity + MAX_SURPLUS);

class CompiledSite<T extends Term> implements Site<T> {
  private readonly parts = new Map<Term, Code[]>();

  /** `outer` has, for each free index of `term`, its position among the captured values, or minus its index in the environment. */
  constructor(
    readonly term: T,
    private readonly linker: Linker,
    private readonly outer: ReadonlyMap<number, number>,
  ) {}

  evaluate(part: Term, captured: readonly Value[], inner: readonly Value[]): Value {
    let versions = this.parts.get(part);
    if (!versions) this.parts.set(part, (versions = []));
    const code = (versions[inner.length] ??= this.compile(part, inner.length));
    return (code as unknown as (captured: readonly Value[], inner: readonly Value[]) => Value)(captured, inner);
  }

  private compile(part: Term, depth: number): Code {
    const unit = new Unit(this.linker);
    const loads: string[] = [];
    const load = (source: string) => {
      const name = unit.fresh();
      loads.push(`const ${name}=${source};`);
      return name;
    };
    const bindings = new Map<number, Binding | number>();
    for (const index of freeRels(part)) {
      const position = index <= depth ? 0 : this.outer.get(index - depth)!;
      bindings.set(
        index,
        index <= depth ? load(`inner[${depth - index}]`) : position < 0 ? -position : load(`captured[${position}]`),
      );
    }
    return unit.finish(['captured', 'inner'], loads, part, (index) => bindings.get(index)!, []);
  }
}

/** One piece of generated source. Its variables all have different names. */
class Unit {
  private readonly constants: unknown[] = [];
  private readonly constantNames = new Map<unknown, string>();
  private readonly functions = new Map<string, string>();
  private body: Body = { lines: [], self: null, mayRunLong: false, descent: [] };
  private count = 0;

  constructor(private readonly linker: Linker) {}

  fresh(): string {
    return `x${this.count++}`;
  }

  private constant(value: unknown): string {
    let name = this.constantNames.get(value);
    if (!name) this.constantNames.set(value, (name = `k${this.constants.push(value) - 1}`));
    return name;
  }

  private line(text: string): void {
    this.body.lines.push(text);
  }

  private named(source: string): string {
    if (/^[xk]\d+$/.test(source)) return source;
    const name = this.fresh();
    this.line(`const ${name}=${source};`);
    return name;
  }

  /** The statements of a function that returns the term applied to `args`. */
  private statements(
    term: Term,
    scope: Scope | Outer,
    args: readonly string[],
    self: Loop | null = null,
    descent: string[] = [],
  ): string {
    const outer = this.body;
    const body: Body = (this.body = { lines: [], self, mayRunLong: false, descent });
    this.emit(term, scope, args, null);
    this.body = outer;
    return (body.mayRunLong ? POLL : '') + body.lines.join('\n');
  }

  finish(
    params: readonly string[],
    prologue: readonly string[],
    term: Term,
    scope: Outer,
    args: readonly string[],
  ): Code {
    const body = prologue.join('') + this.statements(term, scope, args);
    // A definition that is a fixpoint needs no wrapper around the fixpoint's function.
    const [, callee, passed] = /^return (f[\d_]+)\(([^()]*)\);$/.exec(body) ?? [];
    const main = callee && passed === params.join() ? `return ${callee}` : `return function(${params.join()}){${body}}`;
    const constants = this.constants.map((_, i) => `const k${i}=K[${i}];`).join('');
    const functions = [...this.functions].map(([name, code]) => `const ${name}=${code};\n`).join('');
    const source = `"use strict";const{${Object.keys(RUNTIME).join()}}=R;${constants}\n${functions}${main}`;
    return new Function('R', 'K', source)(RUNTIME, this.constants) as Code;
  }

  private valueOf(binding: Binding | number): string {
    if (typeof binding === 'number') return `${this.constant(this.linker.linkRel(binding))}.value()`;
    return typeof binding === 'string' ? binding : binding.value;
  }

  /** The first two arguments of the operations of the runtime that keep a term: its site, and the values that it needs. */
  private site(term: Term, scope: Scope | Outer, indices: Iterable<number> = freeRels(term)): string {
    const outer = new Map<number, number>();
    const values: string[] = [];
    for (const index of indices) {
      const binding = lookup(scope, index);
      outer.set(index, typeof binding === 'number' ? -binding : values.push(this.valueOf(binding)) - 1);
    }
    return `${this.constant(new CompiledSite(term, this.linker, outer))},[${values.join()}]`;
  }

  /** A name for the term's value. */
  private operand(term: Term, scope: Scope | Outer): string {
    if (term.kind === 'Rel') return this.named(this.valueOf(lookup(scope, term.index)));
    const literal = literalValue(this.linker.env, term);
    if (literal !== null) return this.constant(literal);
    const name = this.fresh();
    this.line(`let ${name};`);
    this.emit(term, scope, [], name);
    return name;
  }

  private deliver(source: string, target: string | null): void {
    this.line(target ? `${target}=${source};` : this.body.self ? `result=${source};break turns;` : `return ${source};`);
  }

  private callKnown(code: string, taken: readonly string[], surplus: readonly string[], target: string | null): void {
    if (this.body.self) this.body.mayRunLong = true;
    this.call(`${code}(${taken.join()})`, surplus, target);
  }

  private call(source: string, args: readonly string[], target: string | null): void {
    if (args.length === 0) return this.deliver(source, target);
    const [fn, list] = [this.named(source), args.join()];
    this.body.mayRunLong = true;
    const general = `apply(${fn},[${list}])`;
    this.deliver(args.length > MAX_ARITY ? general : `${fn}.n===${args.length}?${fn}.f(${list}):${general}`, target);
  }

  /** Evaluates the term applied to `args`, into the variable `target`, or for null as the function's result. */
  private emit(term: Term, scope: Scope | Outer, args: readonly string[], target: string | null): void {
    checkInterrupt();
    switch (term.kind) {
      case 'Rel': {
        const binding = lookup(scope, term.index);
        return typeof binding === 'object'
          ? this.callFix(binding, args, target)
          : this.call(this.valueOf(binding), args, target);
      }
      case 'Var':
      case 'Const': {
        const linked = this.linker.link(term);
        const { literal } = linked;
        if (literal !== undefined) return this.call(this.constant(literal), args, target);
        let { direct } = linked;
        if (!direct || args.length < direct.arity) return this.call(`${this.constant(linked)}.value()`, args, target);
        if (args.length > direct.arity) direct = direct.taking?.(takenOf(args.length, direct.arity)) ?? direct;
        const { code, arity } = direct;
        return this.callKnown(this.constant(code), args.slice(0, arity), args.slice(arity), target);
      }
      case 'App':
        return this.application(term.head, term.args, scope, args, target);
      case 'Construct':
        return this.construct(term, args, 0, target);
      case 'Cast':
        return this.emit(term.body, scope, args, target);
      case 'LetIn':
        return this.emit(term.body, bind(scope, this.operand(term.value, scope)), args, target);
      case 'Lambda':
        return args.length > 0
          ? this.emit(term.body, bind(scope, args[0]), args.slice(1), target)
          : this.deliver(this.lambda(term, scope), target);
      case 'Case':
        return this.match(term, scope, args, target);
      case 'Proj':
        return this.call(this.projection(term, scope), args, target);
      case 'Fix':
        return this.callFix(this.fix(term, scope), args, target);
      case 'CoFix':
        return this.call(`cofix(${this.site(term, scope)})`, args, target);
      case 'Prod':
        return this.deliver(`product(${this.site(term, scope)})`, target);
      case 'Sort':
      case 'Ind':
        return this.call(this.constant(atom(term)), args, target);
      case 'Int':
      case 'Float':
        return this.deliver(this.constant(literalValue(this.linker.env, term)), target);
      case 'Array': {
        const [fallback, type, ...elements] = [term.fallback, term.elementType, ...term.elements].map((part) =>
          this.operand(part, scope),
        );
        return this.deliver(`array(${this.constant(term.instance)},[${elements.join()}],${fallback},${type})`, target);
      }
      default:
        throw new NotCompilable();
    }
  }

  private application(
    head: Term,
    written: readonly Term[],
    scope: Scope | Outer,
    more: readonly string[],
    target: string | null,
  ): void {
    const { env } = this.linker;
    const inline = head.kind === 'Const' ? this.linker.link(head).inline : null;
    if (inline && written.length >= inline.arity)
      return this.emit(betaApply(inline.body, written), scope, more, target);
    const skipped =
      head.kind === 'Construct' ? Math.min(written.length, env.block(head.ref.inductive.block).paramCount) : 0;
    if (head.kind === 'Construct' && target === null && this.fillsLater(head, written.slice(skipped), scope)) return;
    const args = [...written.slice(skipped).map((arg) => this.operand(arg, scope)), ...more];
    return head.kind === 'Construct'
      ? this.construct(head, args, skipped, target)
      : this.emit(head, scope, args, target);
  }

  /** Turns a constructor around a call of the function itself, as in `x :: map f l`, into a turn of its loop. */
  private fillsLater({ ref }: ConstructTerm, fields: readonly Term[], scope: Scope | Outer): boolean {
    const { self } = this.body;
    const { env } = this.linker;
    if (!self || fields.length !== env.constructorBody(ref).argCount) return false;
    const packing = packingOf(env, ref.inductive);
    const hole = self.hole ?? packing ?? fields.length - 1;
    if (packing ? hole !== packing : typeof hole !== 'number') return false;
    const call: Term | undefined = fields[typeof hole === 'number' ? hole : 0];
    if (call?.kind !== 'App' || call.head.kind !== 'Rel' || call.args.length !== self.params.length) return false;
    const fix = lookup(scope, call.head.index) as KnownFix;
    if (!self.members.includes(fix)) return false;
    self.hole = hole;
    const args = call.args.map((arg) => this.operand(arg, scope));
    if (packing) {
      const tag = packing.tagOf(ref.index);
      this.line(
        `if(owed>=${packing.limit}){const field=${fix.taking(args.length)}(${[...fix.captured, ...args].join()});`,
      );
      this.deliver(packing.packing(String(tag), 'field'), null);
      this.line(`}${packing.owing(tag)}`);
    } else {
      const values = fields.map((field, i) => (i === hole ? 'null' : this.operand(field, scope)));
      const cell = this.named(dataLiteral(String(ref.index), values, fieldCount(env, ref)));
      this.line(`if(last===null)first=${cell};else last.a${hole}=${cell};last=${cell};`);
    }
    this.callFix(fix, args, null);
    return true;
  }

  /** `skipped` parameters come before `args`. */
  private construct({ ref }: ConstructTerm, args: readonly string[], skipped: number, target: string | null): void {
    const { env } = this.linker;
    const params = env.block(ref.inductive.block).paramCount - skipped;
    const missing = tabulate(params + env.constructorBody(ref).argCount - args.length, () => this.fresh());
    if (missing.length > MAX_ARITY) throw new NotCompilable();
    const fields = [...args, ...missing].slice(params);
    const packing = packingOf(env, ref.inductive);
    const data =
      fields.length === 0
        ? this.constant(makeData(env, ref, []))
        : (packing?.packing(String(packing.tagOf(ref.index)), fields[0]) ??
          dataLiteral(String(ref.index), fields, fieldCount(env, ref)));
    this.deliver(missing.length === 0 ? data : `new Fn(${missing.length},(${missing.join()})=>(${data}),null)`, target);
  }

  private lambda(term: LambdaTerm, scope: Scope | Outer): string {
    const params = tabulate(Math.min(lambdaCount(term), MAX_ARITY), () => this.fresh());
    return `new Fn(${params.length},(${params.join()})=>{${this.statements(term, scope, params)}},null)`;
  }

  private inspected(term: Term, scope: Scope | Outer, { block }: CaseTerm['info']['inductive']): string {
    const value = this.operand(term, scope);
    return this.linker.env.block(block).finiteness === 'coinductive' ? this.named(`force(${value})`) : value;
  }

  private projection({ projection, record }: ProjTerm, scope: Scope | Outer): string {
    const value = this.inspected(record, scope, projection.inductive);
    return `${value}.t<0?stuckProjection(${this.constant(projection)},${value}):${value}.a${projection.index}`;
  }

  private match(term: CaseTerm, scope: Scope | Outer, args: readonly string[], target: string | null): void {
    const { inductive } = term.info;
    const value = this.inspected(term.scrutinee, scope, inductive);
    const packing = packingOf(this.linker.env, inductive);
    this.line(`switch(${packing?.tagging(value) ?? `${value}.t`}){`);
    this.linker.env.inductive(inductive).constructors.forEach(({ argCount }, index) => {
      this.line(`case ${packing?.tagOf(index) ?? index}:{`);
      const fields = tabulate(argCount, (i) => this.named(packing?.field(value) ?? `${value}.a${i}`));
      if (this.body.descent.includes(value)) this.body.descent.push(...fields);
      this.emit(term.branches[index], scope, [...fields, ...args], target);
      this.line(target ? 'break}' : '}');
    });
    this.line('default:{');
    const needed = term.branches.reduce((indices, branch) => freeRels(branch, indices), freeRels(term.motive));
    const stuck = `stuckMatch(${this.site(term, scope, needed)},${value})`;
    this.deliver(args.length > 0 ? `apply(${stuck},[${args.join()}])` : stuck, target);
    this.line('}}');
  }

  private callFix(fix: KnownFix, args: readonly string[], target: string | null): void {
    if (args.length < fix.arity) return this.call(this.valueOf(fix), args, target);
    const { self } = this.body;
    const member = self && target === null && args.length === self.params.length ? self.members.indexOf(fix) : -1;
    if (member >= 0) {
      if (this.body.descent.indexOf(args[fix.decreasing]) < 1) this.body.mayRunLong = true;
      const assignments = self!.params.map((param, i) => `${param}=${args[i]};`).join('');
      return this.line(`${assignments}${self!.members.length > 1 ? `member=${member};` : ''}continue;`);
    }
    const count = this.count < MAX_NAMES_FOR_COPIES ? takenOf(args.length, fix.arity) : fix.arity;
    this.callKnown(fix.taking(count), [...fix.captured, ...args.slice(0, count)], args.slice(count), target);
  }

  private fix(term: FixTerm, scope: Scope | Outer): KnownFix {
    const { bodies, decreasing } = term.block;
    const names = [...freeRels(term)].flatMap((index) => {
      const binding = lookup(scope, index);
      return typeof binding === 'number' ? [] : typeof binding === 'string' ? [binding] : binding.captured;
    });
    const captured = [...new Set(names)].filter((name) => name[0] === 'x');
    const members: KnownFix[] = [];
    const block: FixBlock = {
      members,
      captured,
      site: this.site(term, scope),
      functions: this.functions,
      fresh: () => this.fresh(),
      turn: ({ index }, args, loop) => this.statements(bodies[index], inner, args, loop, [args[decreasing[index]]]),
    };
    bodies.forEach((_, i) =>
      members.push(new KnownFix(block, `f${this.count++}`, i, fixArity(term, i), decreasing[i])),
    );
    if (members.some(({ arity }) => arity + captured.length > 10 * MAX_ARITY)) throw new NotCompilable();
    const inner = members.reduce<Scope | Outer>(bind, scope);
    return members[term.index];
  }
}

/** A function of `arity` arguments that applies the term to them. The term's free indices are those of the environment. */
export function compile(linker: Linker, term: Term, arity: number): Code {
  const unit = new Unit(linker);
  const params = tabulate(arity, () => unit.fresh());
  return unit.finish(params, [], term, (index) => index, params);
}

/** How many arguments a direct call of the term should take: `fun A => fix f l := ...` takes two. */
export function directArity(term: Term): number {
  let count = 0;
  for (; term.kind === 'Lambda'; term = term.body) count++;
  return Math.min(count + (term.kind === 'Fix' ? fixArity(term, term.index) : 0), MAX_ARITY);
}

/** Resolves the names in a term, and expands its macros and quotations. */
import { PMap } from '../../checker/base/pmap';
import { compileError, type Place } from '../errors';
import type { Source } from '../syntax/lexer';
import { isVariableName, parseTerm } from '../syntax/terms';
import { apply, global, type Expr, type Macro } from '../syntax/tree';

/**
 * Turns the text of `{{ ... }}` into a scoped term. `scope.antiquotation` reads the Elpi inside it, `scope.under` gives
 * the scope under a binder of the quoted language, and `scope.lookUp` finds such a binder again.
 */
export type QuotationExpander = (quotation: Expr & { kind: 'quotation' }, scope: TermScope) => Expr;

export interface Names {
  /** The full name of a global constant. */
  qualify(name: string): string;
  macro(name: string): Macro | undefined;
  readonly quotation?: QuotationExpander;
  /** What `` `text` `` stands for, if not for a constant. */
  readonly backquoted?: (text: string, place: Place) => Expr;
}

/** By name and number of arguments: programs may use `cons` for something else. */
const ALIASES = new Map([
  ['nil 0', '[]'],
  ['cons 2', '::'],
]);
const MACRO_DEPTH_LIMIT = 1000;

/** Each binder gets a name of its own, so that macros cannot capture. The part after the space is never shown. */
export const displayName = (name: string): string => name.split(' ')[0];

export class TermScope {
  private constructor(
    private readonly names: Names,
    private readonly locals: PMap<string, Expr>,
    private readonly supply: { next: number },
    /** Inside a macro: what makes its own variables distinct from the clause's. */
    private readonly suffix: string,
    private readonly macroDepth: number,
  ) {}

  static of(names: Names): TermScope {
    return new TermScope(names, PMap.empty(), { next: 0 }, '', 0);
  }

  /** A lambda that binds `key`, whose body `build` makes. Quoted languages use keys that are no Elpi identifier. */
  under(key: string, place: Place, build: (inner: TermScope, bound: Expr) => Expr): Expr {
    const name = `${displayName(key)} ${this.supply.next++}`;
    const bound: Expr = { kind: 'bound', name, place };
    const locals = key === '_' ? this.locals : this.locals.set(key, bound);
    return {
      kind: 'lambda',
      name,
      body: build(new TermScope(this.names, locals, this.supply, this.suffix, this.macroDepth), bound),
      place,
    };
  }

  lookUp(key: string): Expr | undefined {
    return this.locals.get(key);
  }

  antiquotation(source: Source): Expr {
    return this.resolve(parseTerm(source));
  }

  resolve(expr: Expr): Expr {
    switch (expr.kind) {
      case 'name':
        return this.identifier(expr.name, [], expr.place, expr.place);
      case 'global':
        return global(this.names.qualify(expr.name), expr.place);
      case 'apply': {
        const args = expr.args.map((arg) => this.resolve(arg));
        const { head, place } = expr;
        if (head.kind === 'name') return this.identifier(head.name, args, head.place, place);
        if (head.kind === 'data') compileError('A number or string cannot be applied to arguments.', head.place);
        return apply(this.resolve(head), args, place);
      }
      case 'lambda':
        return this.under(expr.name, expr.place, (inner) => inner.resolve(expr.body));
      case 'spill':
        return { ...expr, goal: this.resolve(expr.goal) };
      case 'quotation':
        return (
          this.names.quotation?.(expr, this) ?? compileError('No language is known for this quotation.', expr.place)
        );
      default:
        return expr;
    }
  }

  private identifier(name: string, args: readonly Expr[], place: Place, whole: Place): Expr {
    const local = this.locals.get(name);
    if (local) return apply(local.kind === 'bound' ? { ...local, place } : local, args, whole);
    if (this.names.backquoted && /^`.*`$/.test(name))
      return apply(this.names.backquoted(name.slice(1, -1), place), args, whole);
    if (name.startsWith('@')) return this.expandMacro(name, args, whole);
    if (name.startsWith('_') && args.length === 0) return { kind: 'discard', place };
    if (!isVariableName(name))
      return apply(global(ALIASES.get(`${name} ${args.length}`) ?? this.names.qualify(name), place), args, whole);
    return apply(
      { kind: 'variable', name: name === '_' ? `_ ${this.supply.next++}` : name + this.suffix, place },
      args,
      whole,
    );
  }

  private expandMacro(name: string, args: readonly Expr[], place: Place): Expr {
    const { parameters, body } = this.names.macro(name) ?? compileError(`Undeclared macro ${name}.`, place);
    if (args.length < parameters.length) compileError(`The macro ${name} needs ${parameters.length} arguments.`, place);
    if (this.macroDepth > MACRO_DEPTH_LIMIT) compileError(`The macro ${name} expands to itself.`, place);
    const locals = PMap.from(parameters.map((parameter, i) => [parameter, args[i]] as const));
    const inner = new TermScope(this.names, locals, this.supply, ` ${this.supply.next++}`, this.macroDepth + 1);
    return apply({ ...inner.resolve(body), place }, args.slice(parameters.length), place);
  }
}

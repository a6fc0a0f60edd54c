/** Code that builds the terms of a clause, and code that unifies with them while building as little as it can. */
import { PER_CALL, Shape, type Template } from '../runtime/template';
import { INT, Kind, mkGlobal, type Term } from '../runtime/term';
import { AS, UVAR } from '../runtime/unify';
import type { Source } from './source';

/** What a slot stands for: the variable of the generated code, or else a name. `offset` is its depth less the clause's. */
export interface Local {
  readonly id: string | null;
  readonly offset: number;
}

/** A place in a clause. Slots that are not listed are the clause's own variables. */
export interface Scope {
  readonly locals: ReadonlyMap<number, Local>;
  readonly offset: number;
}

export const localOf = ({ locals }: Scope, slot: number): Local => locals.get(slot) ?? { id: `v${slot}`, offset: 0 };
export const depthAt = (offset: number): string => (offset === 0 ? 'd' : `d+${offset}`);

export const binding = <S extends Scope>(scope: S, slot: number, local: Local): S => ({
  ...scope,
  locals: new Map(scope.locals).set(slot, local),
});

export function somePart(template: Template, test: (part: Template) => boolean): boolean {
  return (
    test(template) ||
    (template.body !== null && somePart(template.body, test)) ||
    template.args.some((arg) => somePart(arg, test))
  );
}

/** The logic variables of a term, each as often as it occurs. */
export function variablesOf(template: Template, scope: Scope, found: Local[] = []): Local[] {
  const { shape, slot, body } = template;
  if (shape === Shape.Slot && localOf(scope, slot).id !== null) found.push(localOf(scope, slot));
  if (body) variablesOf(body, shape === Shape.Lambda ? binding(scope, slot, { id: null, offset: 0 }) : scope, found);
  for (const arg of template.args) variablesOf(arg, scope, found);
  return found;
}

const isSpecial = ({ term }: Template): boolean => term === AS || term === UVAR;

/** Only constants and variables, so that where it can be stored depends on the latter alone. */
const isFirstOrder = (template: Template): boolean =>
  !somePart(
    template,
    (part) => isSpecial(part) || !(part.shape === Shape.App || part.shape === Shape.Slot || part.shape === Shape.Fixed),
  );

const OPERATIONS = new Map<Term | null, (a: string, b: string) => string>([
  [mkGlobal('+'), (a, b) => `${a}+${b}`],
  [mkGlobal('-'), (a, b) => `${a}-${b}`],
  [mkGlobal('*'), (a, b) => `${a}*${b}`],
  [mkGlobal('div'), (a, b) => `Math.trunc(${a}/${b})`],
  [mkGlobal('mod'), (a, b) => `${a}%${b}`],
]);

/** Writes one path through a clause. A variable is made where it first occurs, if it has to be made at all. */
export class TermWriter {
  constructor(
    protected readonly source: Source,
    /** The variables of the generated code that have a value so far. */
    readonly defined: Set<string>,
  ) {}

  /** Gives a value to those that have none. */
  declare(locals: readonly Local[], value = ({ offset }: Local) => `mkVariable(${depthAt(offset)})`): string {
    return locals.map((local) => (this.defined.has(local.id!) ? '' : this.assign(local.id!, value(local)))).join('');
  }

  assign(id: string, value: string): string {
    this.defined.add(id);
    return `var ${id}=${value};`;
  }

  /** An expression, once the variables are declared. `level` is the offset of the next binder inside the term. */
  build(template: Template, scope: Scope, level = scope.offset): string {
    const { shape, term, slot, body } = template;
    const args = template.args.map((arg) => this.part(arg, scope, level));
    switch (shape) {
      case Shape.Fixed:
        return this.source.constant(term);
      case Shape.Slot: {
        const { id, offset } = localOf(scope, slot);
        return id ?? `mkName(${depthAt(offset)})`;
      }
      case Shape.Discard: {
        const variable = `mkDiscarded(${depthAt(scope.offset)},${slot === PER_CALL})`;
        return level === scope.offset
          ? variable
          : `mkFlex(${variable},namesBetween(${depthAt(scope.offset)},${depthAt(level)}))`;
      }
      case Shape.App: {
        const head = this.source.constant(term);
        return args.length === 1 || args.length === 2
          ? `mkApp${args.length}(${head},${args.join()})`
          : `mkApp(${head},[${args.join()}])`;
      }
      case Shape.Call:
        return `applyTo(${this.build(body!, scope, level)},[${args.join()}])`;
      case Shape.Lambda:
        return `mkLambda(${depthAt(level)},${this.part(body!, binding(scope, slot, { id: null, offset: level }), level + 1)})`;
    }
  }

  private part(template: Template, scope: Scope, level: number): string {
    const built = this.build(template, scope, level);
    return template.shape === Shape.Slot ? `resolved(${built})` : built;
  }

  /** An expression that is NaN where only the built-in can evaluate the term, or null if that is always so. */
  arithmetic(template: Template, scope: Scope): string | null {
    const { shape, term, args } = template;
    if (shape === Shape.Slot) return `integer(${this.build(template, scope)})`;
    if (shape === Shape.Fixed)
      return term!.kind === Kind.Data && term!.head === INT ? this.source.constant(term!.value) : null;
    const operation = shape === Shape.App && args.length === 2 && OPERATIONS.get(term);
    const [a, b] = operation ? args.map((arg) => this.arithmetic(arg, scope)) : [];
    return operation && a && b ? `exact(${operation(a, b)})` : null;
  }

  /** Statements that unify the term in the variable `value` with the template, or else do `fail`. */
  unify(value: string, template: Template, scope: Scope, matching: boolean, fail: string): string {
    const { shape, term, args } = template;
    if (shape === Shape.Discard) return '';
    const local = shape === Shape.Slot ? localOf(scope, template.slot) : null;
    // A variable of an outer depth may not see every name of the value.
    if (local?.id && !this.defined.has(local.id) && local.offset === scope.offset) return this.assign(local.id, value);
    if (shape === Shape.App && term === AS && args.length === 2)
      return args.map((arg) => this.unify(value, arg, scope, matching, fail)).join('');
    const target = this.source.name('t');
    const start = `var ${target}=deref(${value});`;
    if (shape !== Shape.App || isSpecial(template))
      return start + this.unifyWhole(target, template, scope, matching, fail);
    const outer = this.declare(variablesOf(template, scope).filter(({ offset }) => offset !== scope.offset));
    const writing = new TermWriter(this.source, new Set(this.defined)).unifyWhole(
      target,
      template,
      scope,
      matching,
      fail,
    );
    const reading = args.map((arg, i) => this.unify(`${target}.args[${i}]`, arg, scope, matching, fail)).join('');
    return `${outer}${start}if(${target}.kind===${Kind.App}){
      if(${target}.head!==${this.source.constant(term)}||${target}.args.length!==${args.length})${fail};${reading}}else{${writing}}`;
  }

  private unifyWhole(target: string, template: Template, scope: Scope, matching: boolean, fail: string): string {
    const variables = variablesOf(template, scope);
    if (
      matching ||
      !isFirstOrder(template) ||
      (template.shape === Shape.Slot && variables.some(({ id }) => !this.defined.has(id!)))
    )
      return `${this.declare(variables)}if(!s.unify(${target},${this.build(template, scope)},${matching}))${fail};`;
    const known: string[] = [];
    somePart(template, (part) => {
      const id = part.shape === Shape.Slot ? localOf(scope, part.slot).id : undefined;
      if (id === null || (id !== undefined && this.defined.has(id)))
        known.push(`fits(${this.build(part, scope)},${target})`);
      return false;
    });
    const declared = this.declare(variables, ({ offset }) => `fresh(${target},${depthAt(offset)})`);
    const built = this.build(template, scope);
    // Between two variables, `unify` decides which is assigned.
    if (template.shape === Shape.Slot) known.push(`resolved(${built}).ground`);
    const same = template.shape === Shape.Fixed ? `${target}!==${built}&&` : '';
    const stored = template.shape === Shape.Slot ? `resolved(${built})` : built;
    return `${declared}if(${same}!settle(s,${target},${stored},${known.join('&&') || true}))${fail};`;
  }
}

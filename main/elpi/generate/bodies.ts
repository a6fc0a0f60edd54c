/**
 * Code for the body of a clause. What follows a call becomes a function of the variables that it still needs. A choice
 * point is made only when a call comes before the cut, so tests that guard a clause or an `if` cost a jump.
 */
import type { Program } from '../runtime/program';
import { Shape, type Template } from '../runtime/template';
import { mkGlobal, type Atom } from '../runtime/term';
import { AS } from '../runtime/unify';
import { calleeId, type Source } from './source';
import { variablesFrom, type Step } from './steps';
import { depthAt, localOf, somePart, TermWriter, variablesOf } from './terms';

/** A choice point that has not been made yet. */
export interface Postponed {
  /** The statement that goes to the alternative. */
  readonly fail: string;
  /** The statement that makes the choice point after all. */
  readonly make: () => string;
}

export const NO_CHOICE: Postponed = { fail: 'return null', make: () => '' };

/** What all the functions that are written for a predicate share. */
export interface Unit {
  readonly program: Program;
  readonly source: Source;
  /** The predicate, whose calls to itself need no look-up. */
  readonly self: { readonly head: Atom; readonly arity: number } | null;
  /** For each step that can be resumed: its function, and the expression for what that needs. */
  readonly resumptions: Map<Step | null, string>;
}

type Call = Step & { kind: 'call' };

const [EQUAL, IS, CALC] = ['=', 'is', 'calc'].map(mkGlobal);
const COMPARISONS = new Map<Atom, string>(
  Object.entries({ '<': '<', '>': '>', '=<': '<=', '>=': '>=' }).map(([name, operator]) => [mkGlobal(name), operator]),
);

export class BodyWriter extends TermWriter {
  constructor(
    private readonly unit: Unit,
    defined: Set<string>,
    /** In the predicate's own function, where a call to itself is a jump. */
    private readonly loops: boolean,
  ) {
    super(unit.source, defined);
  }

  /** Statements that never run to their end. `mayHaveWoken` when something was assigned since the agenda was last seen. */
  write(step: Step | null, choice: Postponed, mayHaveWoken: boolean): string {
    if (step === null) return `${choice.make()}return n;`;
    const builtin = step.kind === 'call' ? this.unit.program.predicate(step.head).builtin : null;
    // A callee looks at the agenda by itself.
    if (step.kind === 'call' && !builtin) return choice.make() + this.call(step);
    const wake = mayHaveWoken
      ? `if(s.agenda!==null){${choice.make()}return new Frame(${this.resumption(step)},n);}`
      : '';
    switch (step.kind) {
      case 'fail':
        return `${wake}${choice.fail};`;
      case 'cut':
        return (
          wake + (choice === NO_CHOICE ? `m.choices=${step.barrier};` : '') + this.write(step.next, NO_CHOICE, false)
        );
      case 'branch':
        return wake + choice.make() + this.branch(step);
      case 'call':
        return wake + this.builtin(step, choice.fail) + this.write(step.next, choice, true);
    }
    const { goal, scope } = step;
    const declared = wake + this.declare(variablesOf(goal, scope));
    const [term, depth] = [this.build(goal, scope), depthAt(scope.offset)];
    if (step.kind === 'assume')
      return (
        declared +
        this.assign(step.result, `${scope.hypotheses}.assume(${term},${depth})`) +
        this.write(step.next, choice, false)
      );
    const place = this.source.constant(goal.place);
    return `${declared}${choice.make()}return m.prove(${term},${depth},${scope.hypotheses},${scope.barrier},${this.frameFor(step.next)},${place});`;
  }

  /** The first two arguments of a frame or choice point that goes on from the step. */
  private resumption(step: Step | null): string {
    const { resumptions } = this.unit;
    if (!resumptions.has(step)) {
      const body = new BodyWriter(this.unit, new Set(this.defined), false).write(step, NO_CHOICE, false);
      const needed = [...new Set(body.match(/\b[dhbv][_\d]*\b/g))].filter((id) => this.defined.has(id));
      const name = this.source.name('resume');
      this.source.define(
        name,
        ['m', 'e', 'n'],
        `var ${['s=m.store', ...needed.map((id) => `${id}=e.${id}`)].join()};${body}`,
      );
      resumptions.set(step, `${name},{${needed.join()}}`);
    }
    return resumptions.get(step)!;
  }

  private frameFor(next: Step | null): string {
    return next === null ? 'n' : `new Frame(${this.resumption(next)},n)`;
  }

  private call({ head, args, goal, scope, next }: Call): string {
    const declared = this.declare(variablesOf(goal, scope));
    const values = args.map((arg) => this.build(arg, scope));
    const context = [depthAt(scope.offset), scope.hypotheses, this.frameFor(next), '0'];
    const { self } = this.unit;
    const isSelf = self?.head === head && self.arity === args.length;
    if (isSelf && this.loops) {
      const [evaluated, moved] = [
        values.map((value, i) => `var x${i}=${value};`),
        values.map((_, i) => `a${i}=x${i};`),
      ];
      return `${declared}${evaluated.join('')}n=${context[2]};${moved.join('')}d=${context[0]};h=${context[1]};c=0;continue top;`;
    }
    const id = calleeId(head, args.length);
    return `${declared}return ${isSelf ? 'entry' : `(m.entries[${id}]??m.link(${id}))`}(${['m', ...context, ...values].join()});`;
  }

  private branch({ barrier, first, second, next }: Step & { kind: 'branch' }): string {
    const later = new Set(variablesFrom(next).map(({ id }) => id));
    const shared = this.declare(variablesFrom(second, variablesFrom(first)).filter(({ id }) => later.has(id)));
    const [label, mark] = [this.source.name('first'), this.source.name('mark')];
    const start = `${shared}n=${this.frameFor(next)};${this.assign(barrier, 'm.choices')}var ${mark}=s.mark();`;
    const tried = new BodyWriter(this.unit, new Set(this.defined), this.loops).write(
      first,
      { fail: `break ${label}`, make: () => `m.choices=new Choice(${this.resumption(second)},n,${mark},${barrier});` },
      false,
    );
    return `${start}${label}:{${tried}}s.backtrack(${mark});${this.write(second, NO_CHOICE, false)}`;
  }

  private builtin({ head, args, goal, scope }: Call, fail: string): string {
    const { source } = this;
    const declared = (...parts: Template[]) => this.declare(parts.flatMap((part) => variablesOf(part, scope)));
    const value = (part: Template) => `deref(${this.build(part, scope)})`;
    const general = (values: readonly string[]) =>
      `m.callBuiltin(${source.constant(head)},${source.constant(this.unit.program.predicate(head).builtin)},[${values.join()}],` +
      `${depthAt(scope.offset)},${scope.hypotheses},${source.constant(goal.place)})`;
    const [left, right] = args;
    const [x, y] = [source.name('t'), source.name('t')];
    if (args.length === 2 && head === EQUAL) {
      const id = left.shape === Shape.Slot ? localOf(scope, left.slot).id : null;
      const isNew = id !== null && !this.defined.has(id) && !somePart(right, ({ term }) => term === AS);
      const [known, pattern] = isNew ? [right, left] : [left, right];
      return `${declared(known)}var ${x}=${this.build(known, scope)};${this.unify(x, pattern, scope, false, fail)}`;
    }
    if (args.length === 2 && (head === IS || head === CALC)) {
      const [result, expression] = head === IS ? [left, right] : [right, left];
      const computed = this.arithmetic(expression, scope);
      const slow = general(head === IS ? [y, value(expression)] : [value(expression), y]);
      if (computed)
        return `${declared(expression)}var ${x}=${computed},${y};if(${x}===${x})${y}=mkInt(${x});
          else{${y}=mkVariable(0);${slow};}${this.unify(y, result, scope, false, fail)}`;
    }
    const slow = general(args.map(value));
    const operator = args.length === 2 && COMPARISONS.get(head);
    const [a, b] = operator ? args.map((arg) => this.arithmetic(arg, scope)) : [];
    return a && b
      ? `${declared(goal)}var ${x}=${a},${y}=${b};if(!(${x}===${x}&&${y}===${y}?${x}${operator}${y}:${slow}))${fail};`
      : `${declared(goal)}if(!${slow})${fail};`;
  }
}

/** Terms back to text. */
import { displayName } from '../compile/scope';
import { APPLICATION_LEVEL, CONJUNCTION_LEVEL, operatorOf } from '../syntax/operators';
import { deref, openLambda, splitList } from './reduce';
import { CONS, Kind, NIL, STRING, type Term, type Variable } from './term';

const ATOM_LEVEL = APPLICATION_LEVEL + 1;

const endsInLambda = (args: readonly Term[]): boolean => deref(args[args.length - 1]).kind === Kind.Lambda;
const isOpenApplication = (term: Term): boolean =>
  term.kind === Kind.App && endsInLambda(term.args) && !(term.head.kind === Kind.Global && operatorOf(term.head.value));

/** Variables are numbered as they are first shown, and keep their numbers for as long as the printer lives. */
export class Printer {
  private readonly numbers = new Map<Variable, number>();

  constructor(private readonly quotesStrings = false) {}

  /** `depth` is the number of names in scope; `level` that of the loosest operator that needs no parentheses. */
  show(whole: Term, depth = whole.scope, level = -1): string {
    const term = deref(whole);
    const within = (own: number, text: string) => (own < level ? `(${text})` : text);
    switch (term.kind) {
      case Kind.Global:
        return operatorOf(term.value) && level === ATOM_LEVEL ? `(${term.value})` : displayName(term.value);
      case Kind.Name:
        return `c${term.level}`;
      case Kind.Data:
        return term.head === STRING && this.quotesStrings ? JSON.stringify(term.value) : term.head.show(term.value);
      case Kind.Variable:
        if (!this.numbers.has(term)) this.numbers.set(term, this.numbers.size);
        return `X${this.numbers.get(term)}${term.scope > 0 ? `^${term.scope}` : ''}`;
      case Kind.Lambda:
        return within(-1, `c${depth} \\ ${this.show(openLambda(term, depth), depth + 1)}`);
    }
    const { head, args } = term;
    if (head === CONS && args.length === 2) {
      const { items, tail } = splitList(term);
      // Elpi leaves a lambda open even here, though it does not read that back.
      const levelOf = (item: Term) => (!this.quotesStrings && isOpenApplication(item) ? -1 : CONJUNCTION_LEVEL + 1);
      const shown = items.map((item) => this.show(item, depth, levelOf(deref(item)))).join(', ');
      return tail === NIL ? `[${shown}]` : `[${shown} | ${this.show(tail, depth)}]`;
    }
    const name = this.show(head, depth);
    const operator = head.kind === Kind.Global ? operatorOf(head.value) : undefined;
    const isInfix = operator && operator.fixity !== 'prefix' && operator.fixity !== 'postfix';
    if (isInfix && (args.length === 2 || (name === ',' && args.length > 2))) {
      const loose = operator.fixity === 'left' ? 0 : operator.fixity === 'right' ? args.length - 1 : -1;
      return within(
        operator.level,
        args.map((arg, i) => this.show(arg, depth, operator.level + Number(i !== loose))).join(` ${name} `),
      );
    }
    // A lambda in last place needs no parentheses of its own, but then reaches as far as it can.
    const endsOpen = endsInLambda(args);
    const parts = args.map((arg, i) => this.show(arg, depth, endsOpen && i === args.length - 1 ? -1 : ATOM_LEVEL));
    if (operator?.fixity === 'postfix' && args.length === 1) return within(operator.level, `${parts[0]} ${name}`);
    return within(endsOpen ? -1 : APPLICATION_LEVEL, [isInfix ? `(${name})` : name, ...parts].join(' '));
  }
}

export const showTerm = (term: Term): string => new Printer(true).show(term);

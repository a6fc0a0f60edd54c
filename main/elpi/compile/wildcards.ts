/**
 * A `_` deep in a goal that is the body of a function, as in `x\ r\ r = some _`, is a new variable at each call. Left
 * alone it would be a function of `x` and `r`, outside the pattern fragment, so the goal gets a `sigma` for it.
 */
import { apply, argsOfGlobal, global, mapChildren, type Expr } from '../syntax/tree';
import type { Signature } from './signature';

/** Predicates whose arguments are all goals, or lists of goals, and are passed as data. */
const RUNNERS = ['not', 'if', 'std.do!', 'do!', 'once', 'std.once'];
/** Predicates for which `_` is not just a variable, and clauses. */
const UNTOUCHED = ['declare_constraint', 'std.findall', 'findall_solutions', ':-', 'pi', '=>'];

const hasHead = (expr: Expr, names: readonly string[]): boolean => names.some((name) => argsOfGlobal(expr, name));

/** `isData`: the goal is built as a term before it runs. `isCalled`: it is also under a binder that is not of `pi`. */
interface Position {
  readonly isData: boolean;
  readonly isCalled: boolean;
}

export function bindWildcards(signature: Signature, body: Expr): Expr {
  let count = 0;
  const isGoal = (expr: Expr): boolean =>
    expr.kind === 'lambda'
      ? isGoal(expr.body)
      : hasHead(expr, [',', ';', '=', 'sigma']) ||
        (expr.kind === 'apply' &&
          expr.head.kind === 'global' &&
          signature.predicateArity(expr.head.name) === expr.args.length);

  function goal(expr: Expr, at: Position): Expr {
    if (expr.kind === 'lambda') return { ...expr, body: goal(expr.body, at) };
    if (expr.kind !== 'apply') return expr;
    // A macro such as `@pi-decl` applies the function that it is given to a name.
    if (expr.head.kind === 'lambda') return { ...expr, head: goal(expr.head, at) };
    const inside = (position: Position) => ({ ...expr, args: expr.args.map((arg) => goal(arg, position)) });
    if (hasHead(expr, [',', ';', '::', 'pi'])) return inside(at);
    if (hasHead(expr, ['sigma'])) return inside({ ...at, isCalled: at.isData });
    if (hasHead(expr, RUNNERS)) return inside({ ...at, isData: true });
    if (hasHead(expr, ['=>']) && expr.args.length === 2)
      return { ...expr, args: [expr.args[0], goal(expr.args[1], at)] };
    if (hasHead(expr, UNTOUCHED)) return expr;

    const { place } = expr;
    const names: string[] = [];
    const term = (part: Expr): Expr => {
      if (part.kind === 'lambda' && isGoal(part)) return goal(part, { isData: true, isCalled: true });
      if (part.kind !== 'discard') return hasHead(part, UNTOUCHED) ? part : mapChildren(part, term);
      if (!at.isCalled || part.perCall) return part;
      names.push(`Wildcard w${count++}`);
      return { kind: 'bound', name: names[names.length - 1], place };
    };
    const call = mapChildren(expr, term);
    return names.reduce<Expr>(
      (inner, name) => apply(global('sigma', place), [{ kind: 'lambda', name, body: inner, place }]),
      call,
    );
  }
  return goal(body, { isData: false, isCalled: false });
}

/** Clauses that a program adds to a database, for later runs. */
import { stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { EMPTY_UNIT } from '../../../../elpi/compile/unit';
import { runtimeError, type Place } from '../../../../elpi/errors';
import { applyTo, deref } from '../../../../elpi/runtime/reduce';
import * as E from '../../../../elpi/runtime/term';
import { apply, type Expr } from '../../../../elpi/syntax/tree';
import { Opaque } from '../../../base/opaque';
import { defineObject, scopeTable } from '../../../state/objects';
import type { Session } from '../../../state/session';
import { isGiven, oneOf, parts } from '../data';
import { additionObject, addPart, entryNamed, type Addition } from '../programs';
import { effect, type Request } from './request';

const NOWHERE: Place = { file: '', start: 0, end: 0 };

/** The clause as source. Its unification variables become its own. */
function sourceOf({ call }: Request, clause: E.Term): Expr {
  const visit = (whole: E.Term, depth: number): Expr => {
    const term = deref(whole);
    switch (term.kind) {
      case E.Kind.Global:
        return { kind: 'global', name: term.value, place: NOWHERE };
      case E.Kind.Name:
        return term.level < call.depth
          ? runtimeError('A clause for a database must be closed.')
          : { kind: 'bound', name: `c${term.level}`, place: NOWHERE };
      case E.Kind.Variable:
        return { kind: 'variable', name: `X${term.level}_`, place: NOWHERE };
      case E.Kind.Data:
        return { kind: 'data', type: term.head.name, value: term.value, place: NOWHERE };
      case E.Kind.Lambda:
        return {
          kind: 'lambda',
          name: `c${depth}`,
          body: visit(applyTo(term, [E.mkName(depth)]), depth + 1),
          place: NOWHERE,
        };
      default:
        return apply(
          visit(term.head, depth),
          term.args.map((arg) => visit(arg, depth)),
        );
    }
  };
  return visit(clause, call.depth);
}

/** It moves out of each module as that ends, and then belongs to the file. */
const libraryAddition = defineObject<Addition>({
  name: 'elpi code for the library',
  escapes: true,
  declare: (session, addition) =>
    scopeTable.get(session).parent ? addPart(session, addition) : session.add(additionObject, addition),
});

export const databasePredicates: Builtins = [
  effect('coq.elpi.accumulate', 3, (request, scope, database, clause) => {
    const { session, world } = request;
    const { name } = entryNamed(session, stringOf(database));
    oneOf(clause, 'clause');
    const [, label, grafting, body] = parts(clause);
    const attributes = {
      ...(isGiven(label) && { name: stringOf(label) }),
      ...(isGiven(grafting) && { [oneOf(grafting, 'before', 'after', 'replace')]: stringOf(parts(grafting)[1]) }),
    };
    const part = Opaque.of({ ...EMPTY_UNIT, clauses: [{ attributes, clause: sourceOf(request, body) }] });
    const addition: Addition = { name, phase: world.phase, part, locality: request.locality ?? 'export' };
    const where = isGiven(scope) ? oneOf(scope, 'execution-site', 'current', 'library') : 'execution-site';
    const add = (target: Session) => target.add(where === 'library' ? libraryAddition : additionObject, addition);
    if (where === 'execution-site' || world.phase === 'synterp')
      world.ledger = { ...world.ledger, afterwards: [...world.ledger.afterwards, add] };
    else add(session);
  }),
];

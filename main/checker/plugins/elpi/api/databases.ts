/** Clauses that a program adds to a database, for later runs. */
import { dataOf, stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { EMPTY_UNIT } from '../../../../elpi/compile/unit';
import { runtimeError, type Place } from '../../../../elpi/errors';
import { applyTo, deref } from '../../../../elpi/runtime/reduce';
import * as E from '../../../../elpi/runtime/term';
import { apply, type Expr } from '../../../../elpi/syntax/tree';
import { Opaque } from '../../../base/opaque';
import { defineObject, scopeTable } from '../../../state/objects';
import type { Session } from '../../../state/session';
import { INSTANCE, isGiven, LEVEL, oneOf, parts, UNIVERSE } from '../data';
import { additionObject, addPart, entryNamed, type Addition } from '../programs';
import { effect, type Request } from './request';
import { type Level } from '../../../kernel/sorts';

const NOWHERE: Place = { file: '', start: 0, end: 0 };

function levelsIn(term: E.Data): readonly Level[] {
  if (term.head === UNIVERSE) return dataOf(UNIVERSE, term).universe?.map(({ level }) => level) ?? [];
  return term.head === INSTANCE ? dataOf(INSTANCE, term) : term.head === LEVEL ? [dataOf(LEVEL, term)] : [];
}

/** The clause as source. Its unification variables become its own. */
function sourceOf({ call, session, sigma }: Request, clause: E.Term): Expr {
  const checkGlobal = (level: Level) => {
    if (!session.env.universes.has(level))
      runtimeError(
        `A clause for a database cannot mention the universe ${sigma.universes.levelText(level)}, which is not global.`,
      );
  };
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
        return E.isDiscarded(term)
          ? { kind: 'discard', place: NOWHERE }
          : { kind: 'variable', name: `X${term.level}_`, place: NOWHERE };
      case E.Kind.Data:
        levelsIn(term).forEach(checkGlobal);
        return { kind: 'data', type: term.head.name, value: term.value, place: NOWHERE };
      case E.Kind.Lambda:
        return {
          kind: 'lambda',
          name: `c${depth}`,
          body: visit(applyTo(term, [E.mkName(depth)]), depth + 1),
          place: NOWHERE,
        };
      default:
        if (term.kind === E.Kind.Flex && E.isDiscarded(term.head)) return { kind: 'discard', place: NOWHERE };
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
    const addition: Addition = {
      name,
      phase: world.phase,
      part,
      locality: request.locality === 'local' ? 'local' : 'export',
    };
    const where = isGiven(scope) ? oneOf(scope, 'execution-site', 'current', 'library') : 'execution-site';
    const add = (target: Session) => target.add(where === 'library' ? libraryAddition : additionObject, addition);
    if (where === 'execution-site' || world.phase === 'synterp')
      world.ledger = { ...world.ledger, afterwards: [...world.ledger.afterwards, add] };
    else add(session);
  }),
];

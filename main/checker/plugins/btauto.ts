/** `btauto` proves equations between boolean expressions; the library normalises their difference. */
import { hov, join, space, words } from '../base/doc';
import { typeOf } from '../elaborate/retyping';
import { showTerm } from '../elaborate/show';
import { normalize } from '../kernel/reduction';
import { argsOf, mkApp, mkCast, mkRef, type Term } from '../kernel/term';
import { sameTerm } from '../kernel/traversal';
import { onGoal, type Goal } from '../proof/goal';
import { TacticFailure } from '../proof/tacticals';
import { LibraryTerms } from './library-terms';
import { defineNamedTactic } from './ltac/define';
import { TermTable } from './term-table';

const OPERATIONS = [
  ['true', 0, 'top'],
  ['false', 0, 'btm'],
  ['negb', 1, 'neg'],
  ['andb', 2, 'cnj'],
  ['orb', 2, 'dsj'],
  ['xorb', 2, 'xor'],
] as const;

function btauto(goal: Goal): Goal[] {
  const { env, sigma, conclusion } = goal;
  const library = new LibraryTerms(env);
  const bool = library.make('core.bool.type');
  if (!library.is(conclusion, 'core.eq.type', 3) || !sameTerm(argsOf(conclusion)[0], bool))
    throw new TacticFailure(0, 'Cannot recognize a boolean equality');
  const atoms = new TermTable<number>();
  const node = (name: string, ...args: Term[]) => library.make(`plugins.btauto.f_${name}`, ...args);
  const read = (term: Term): Term => {
    const operation = OPERATIONS.find(([name, arity]) => library.is(term, `core.bool.${name}`, arity));
    if (operation) return node(operation[2], ...argsOf(term).map(read));
    if (term.kind === 'Case' && sameTerm(mkRef(term.info.inductive), bool))
      return node('ifb', ...[term.scrutinee, ...term.branches].map(read));
    return node('var', library.positive(BigInt(atoms.ensure(term, () => atoms.entries.length + 1))));
  };
  const sides = argsOf(conclusion).slice(1).map(read);
  const values = atoms.entries.map(([atom]) => atom);
  const lemma = library.make('plugins.btauto.soundness', library.list(bool, values), ...sides);
  const statement = typeOf(env, sigma, lemma);
  const premise = statement.kind === 'Prod' ? statement.type : statement;
  const [polynomials, difference, zero] = argsOf(premise);
  const normal = normalize(env, difference);
  if (sameTerm(normal, zero)) {
    goal.solve(mkApp(lemma, [mkCast(library.make('core.eq.refl', polynomials, zero), 'vm', premise)]));
    return [];
  }
  const assignments = library.readList(normalize(env, library.make('plugins.btauto.witness', normal)));
  const shown = values
    .slice(0, assignments.length)
    .map((atom, i) => [showTerm(env, sigma, atom), ' := ', showTerm(env, sigma, assignments[i])]);
  throw new TacticFailure(0, hov(0, words('Not a tautology:'), space, '[', join(shown, [';', space]), ']'));
}

defineNamedTactic('btauto', [], () => onGoal(btauto), { plugin: 'btauto' });

/** The recogniser of constants for `closed [...]` and `power ... [...]`, which list the globals that constants are made of. */
import type { GlobalRef } from '../../base/names';
import { showGlobal } from '../../elaborate/show';
import { argsOf, headOf, isGlobalTerm, type Term } from '../../kernel/term';
import { qualid } from '../../syntax/grammar/basic';
import { many1 } from '../../syntax/grammar/parser';
import { resolveGlobal } from '../../syntax/references';
import { LibraryTerms } from '../library-terms';
import { argument } from '../ltac/argument';
import type { Code } from '../ltac/code';
import { readTerm } from '../ltac/coerce';
import { valueKinds } from '../ltac/registry';
import { termValue } from '../ltac/values';

const [KIND, PARAMETER] = ['closed term', 'candidate'];

function isMadeOf(globals: readonly GlobalRef[], term: Term): boolean {
  const head = headOf(term);
  const isListed = isGlobalTerm(head) && globals.some(({ canon }) => canon === head.ref.canon);
  return isListed && argsOf(term).every((arg) => isMadeOf(globals, arg));
}

valueKinds.add(KIND, {
  needsGoal: true,
  quoted: false,
  argument: argument({
    parser: many1(qualid),
    resolve: (names, { env }) => names.map((name) => resolveGlobal(env, name)),
    evaluate(globals, at) {
      const value = at.frame.get(PARAMETER);
      const term = value && readTerm(value, at);
      const isConstant = term && isMadeOf(globals, term);
      return termValue(isConstant ? term : new LibraryTerms(at.env).make('Coq.setoid_ring.InitialRing.NotConstant'));
    },
    show: (globals, env) => `closed [${globals.map((ref) => showGlobal(env, ref)).join(' ')}]`,
  }),
});

export const recognizerOf = (globals: readonly GlobalRef[]): Code => ({
  kind: 'Fun',
  parameters: [PARAMETER],
  body: { kind: 'Data', type: KIND, data: globals },
});

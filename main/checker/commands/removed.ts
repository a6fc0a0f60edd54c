/** Commands that older versions of Coq had. Each gets an error that names what replaces it. */
import { words } from '../base/doc';
import { userError } from '../base/errors';
import { command } from '../syntax/grammar/commands';
import { parser } from '../syntax/grammar/parser';
import { isTerminator } from '../syntax/lexer';

const REPLACEMENTS: readonly (readonly [string, string])[] = [
  ['SearchAbout', '"Search"'],
  ['SearchHead', '"Search headconcl:"'],
  ['Backtrack', '"BackTo" or "Undo"'],
  ['Grab Existential Variables', '"Unshelve"'],
  ['Implicit Arguments', '"Arguments"'],
  ['Show Script', 'the text of the proof in the editor'],
  ['Save Lemma', '"Save"'],
  ['Save Theorem', '"Save"'],
  ['Numeral Notation', '"Number Notation"'],
];

const restOfSentence = parser('arguments', (input) => {
  while (!isTerminator(input.peek()) && input.peek().kind !== 'end') input.next();
  return null;
});

for (const [name, replacement] of REPLACEMENTS)
  command.add({
    items: [...name.split(' '), restOfSentence],
    action: (_, loc) => ({
      name,
      run: () => userError(words(`The command "${name}" was removed from Coq. Use ${replacement} instead.`), loc),
    }),
  });

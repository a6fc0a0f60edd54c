/** The files that register the grammar of terms, notations, scopes, arguments, and the tactics that decide. */
import '../syntax/grammar/terms';
import '../syntax/records';
import '../syntax/notation/commands';
import '../syntax/notation/scope-commands';
import '../syntax/notation/literal-commands';
import '../commands/arguments';
import '../plugins/congruence/tactic';
import '../plugins/decide/schemes';
import '../plugins/decide/tactics';
import '../plugins/firstorder/tactic';

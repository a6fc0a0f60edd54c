/** The files that register notations, scopes and arguments, the tactics that decide, and Ltac2. */
import '../syntax/grammar/terms';
import '../syntax/records';
import '../syntax/notation/commands';
import '../syntax/notation/scope-commands';
import '../syntax/notation/literal-commands';
import '../commands/arguments';
import '../plugins/congruence/f-equal';
import '../plugins/decide/schemes';
import '../plugins/decide/tactics';
import '../plugins/firstorder/tactic';
import '../plugins/ltac2/notations';
import '../plugins/ltac2/quotations';
import '../plugins/ltac2/commands';
import '../plugins/ltac2/primitives/data';
import '../plugins/ltac2/primitives/control';
import '../plugins/ltac2/primitives/terms';
import '../plugins/ltac2/primitives/tactics';

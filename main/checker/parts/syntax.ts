/** The files that register the grammar of terms, and the commands on notations, scopes and arguments. */
import '../syntax/grammar/terms';
import '../syntax/records';
import '../syntax/notation/commands';
import '../syntax/notation/scope-commands';
import '../syntax/notation/literal-commands';
import '../commands/arguments';

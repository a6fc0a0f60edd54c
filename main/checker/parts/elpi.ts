/** Registers Coq-Elpi. */
import '../plugins/elpi/commands';
import '../plugins/elpi/tactic';

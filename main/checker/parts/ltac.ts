/** Ltac with the syntax of the core tactics, and the plugins for propositional logic and arithmetic. */
import '../plugins/ltac/grammar';
import '../plugins/ltac/expressions';
import '../plugins/ltac/commands';
import '../plugins/ltac/notations';
import '../plugins/ltac/sentence';
import '../plugins/ltac/in-terms';
import '../plugins/ltac/primitives/context';
import '../plugins/ltac/primitives/logic';
import '../plugins/ltac/primitives/elimination';
import '../plugins/ltac/primitives/conversion';
import '../plugins/ltac/primitives/control';
import '../plugins/ltac/primitives/inspection';
import '../plugins/ltac/primitives/equality';
import '../plugins/ltac/primitives/automation';
import '../plugins/tauto';
import '../plugins/zify/tactics';
import '../plugins/micromega/tactics';

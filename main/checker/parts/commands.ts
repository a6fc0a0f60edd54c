/** The commands that declare things and structure proofs. */
import '../commands/assumptions';
import '../commands/definition';
import '../commands/fixpoint';
import '../commands/inductive';
import '../commands/instance';
import '../commands/proof-commands';
import '../commands/proof-using';
import '../commands/removed';
import '../commands/schemes';
import '../commands/theorem';
import '../commands/universes';
import '../plugins/program/commands';
import '../plugins/derive';
import '../plugins/extraction/commands';
import '../plugins/funind/commands';
import '../plugins/funind/tactics';

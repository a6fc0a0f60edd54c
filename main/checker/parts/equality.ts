/** The files that register hints, class search, and what the equality tactics lend to the basic ones. */
import '../commands/equality';
import '../tactics/auto/autorewrite';
import '../tactics/auto/class-resolution';
import '../tactics/auto/hint-commands';
import '../tactics/auto/instances';
import '../tactics/auto/print-hints';
import '../tactics/auto/trace';
import '../tactics/equality/injection';
import '../tactics/equality/rewrite';
import '../tactics/equality/subst';
import '../commands/hint-directions';

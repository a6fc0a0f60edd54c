/** Registers the printer and the query commands. */
import '../print/hooks';
import '../commands/queries/check';
import '../commands/queries/strategy';

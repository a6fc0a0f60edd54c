/** Registers the printer and the query commands. */
import '../print/hooks';
import '../commands/queries/check';
import '../commands/queries/strategy';
import '../commands/queries/about';
import '../commands/queries/assumptions';
import '../commands/queries/locate';
import '../commands/queries/modules';
import '../commands/queries/notations';
import '../commands/queries/search';
import '../commands/queries/show';

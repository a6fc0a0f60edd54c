/** Registers the printer, the queries, and the commands on files and settings. */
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
import '../commands/queries/universes';
import '../library/directory-commands';
import '../commands/environment/inert-options';
import '../commands/environment/upkeep';
import '../driver/load';

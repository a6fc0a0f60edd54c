/** Registers the commands that organise a development: modules, sections, libraries and settings. */
import '../commands/environment/plugins';
import '../commands/environment/settings';
import '../commands/environment/typing-flags';
import '../commands/modules/declare';
import '../commands/modules/import';
import '../commands/modules/sections';
import '../library/extra-files';
import '../library/require';

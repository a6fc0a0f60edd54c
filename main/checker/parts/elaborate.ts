/** Registers elaboration and its commands. */
import '../elaborate/pretype/pretype';
import '../commands/canonical';
import '../commands/coercions';
import '../plugins/setoid/commands';
import '../plugins/setoid/relations';
import '../plugins/setoid/tactics';

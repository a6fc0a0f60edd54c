/** Registers elaboration and its commands. */
import '../elaborate/pretype/pretype';
import '../commands/canonical';
import '../commands/coercions';

/** Registers elaboration and its commands. */
import '../elaborate/pretype/pretype';

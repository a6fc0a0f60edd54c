/** Registers the printer and the query commands. */
import '../print/hooks';

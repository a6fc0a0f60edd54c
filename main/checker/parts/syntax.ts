/** The files of syntax/ that register grammar, commands or library objects. */
import '../syntax/grammar/terms';

/** The basic tactics are plain functions; these files also define options. */
import '../proof/proof';
import '../tactics/apply';

/** Lends the printer to the layers below it. */
import { showMatchPattern } from '../elaborate/match/errors';
import { showHooks } from '../elaborate/show';
import { explainTypingProblem } from './errors';
import { printContext, printEvarName } from './goals';
import { LEVEL } from './phrase';
import { printDistinct, printMatchPattern, printTerm, printType } from './terms';

showHooks.term.fill((env, sigma, term) => printTerm(env, sigma, term));
showHooks.type.fill((env, sigma, type) => printType(env, sigma, type));
showHooks.argument.fill((env, sigma, term) => printTerm(env, sigma, term, { level: LEVEL.simple }));
showHooks.distinct.fill(printDistinct);
showHooks.context.fill(printContext);
showHooks.evar.fill(printEvarName);

showHooks.typingProblem.fill(explainTypingProblem);
showMatchPattern.fill(printMatchPattern);

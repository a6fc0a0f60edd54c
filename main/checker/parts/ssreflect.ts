/** SSReflect. It comes after Ltac, since of two rules that start alike the later is tried first. */
import '../plugins/ssr/tactic-syntax';
import '../plugins/ssr/tactical-syntax';
import '../plugins/ssr/vernacular';

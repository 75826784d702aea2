import { showBacktest, showComparison, showSnapshot, showSnapshots, showTriangles } from './capital.js';
import { showFit } from './price.js';
import { showProgramme } from './programme.js';
import { showReconciliation } from './reconciliation.js';
import { showExplanation, showSupposed, showTrace } from './why.js';

/**
 * The long reports, which a declaration names in its `print`. They stand here because they share their parts with
 * commands that load no handler, such as `rate`, `price` and `scr`.
 */
export const REPORTS: Record<string, (result: never) => string[]> = {
  backtest: showBacktest,
  comparison: showComparison,
  explanation: showExplanation,
  fit: showFit,
  programme: showProgramme,
  reconciliation: showReconciliation,
  snapshot: showSnapshot,
  snapshots: showSnapshots,
  triangles: showTriangles,
  trace: showTrace,
  whatIf: showSupposed,
};

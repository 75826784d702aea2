export { compound, type Compound, type Grid, MAX_POINTS } from './compound.js';
export { type Count, countOf } from './counts.js';
export { Discrete } from './discrete.js';
export { capped, type Distribution, mixture, type Risk, shortfall } from './distribution.js';
export { gamma, lognormal, lognormalWith, lomax, pareto } from './families.js';
export { Payoff } from './payoff.js';
export { type Random, seeded } from './random.js';
export { firstWhere, maximise, rootOf } from './solve.js';
export { gammaTail, logGamma, normalQuantile, normalTail } from './special.js';

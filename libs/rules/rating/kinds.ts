import type { Kind } from './kind.js';
import { largeDeductible, type LargeDeductibleTerms } from './large-deductible/large-deductible.js';
import { custom, type CustomTerms } from './own-lines/custom.js';
import type { RetroTerms } from './retro/retro-terms.js';
import { retro } from './retro/retro.js';
import type { TreatyTerms } from './treaty/treaty-terms.js';
import { treaty } from './treaty/treaty.js';

export type Terms = RetroTerms | LargeDeductibleTerms | TreatyTerms | CustomTerms;

export const KINDS: Record<Terms['kind'], Kind<Terms>> = { retro, 'large-deductible': largeDeductible, treaty, custom };
export const KIND_NAMES = Object.keys(KINDS) as Terms['kind'][];

import type { Kind } from './kind.js';
import { largeDeductible, type LargeDeductibleTerms } from './large-deductible/large-deductible.js';
import { retro } from './retro/rate-retro.js';
import type { RetroTerms } from './retro/retro-terms.js';
import { treaty } from './treaty/rate-treaty.js';
import type { TreatyTerms } from './treaty/treaty-terms.js';

export type Terms = RetroTerms | LargeDeductibleTerms | TreatyTerms;

export const KINDS: Record<Terms['kind'], Kind<Terms>> = { retro, 'large-deductible': largeDeductible, treaty };

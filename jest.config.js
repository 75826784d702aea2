import { JSC } from './scripts/swc-options.js';

// Globals are slow in Jest's sandbox, and these two cannot be made constants as test/support/environment.js does the others.
const optimizer = { simplify: false, globals: { vars: { Infinity: '1 / 0', NaN: '0 / 0' }, envs: {} } };
const swc = { jsc: { ...JSC, transform: { ...JSC.transform, optimizer } } };

export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', swc] },
  moduleNameMapper: {
    '^#package$': '<rootDir>/package.json',
    '^#migrations$': '<rootDir>/migrations/index.ts',
    '^#apps/([a-z-]+)$': '<rootDir>/apps/$1/src/index.ts',
    '^#((?:core|rules|platform|book|finance|oversight|ledger)[a-z/-]*)$': '<rootDir>/libs/$1/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  testEnvironment: '<rootDir>/test/support/environment.js',
  testSequencer: '<rootDir>/test/support/sequencer.js',
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  maxWorkers: 2,
  // Each file leaves its modules behind, and collecting garbage among them slows all that follow.
  workerIdleMemoryLimit: '400MB',
  // A guard against hangs only: scenarios start servers and processes.
  testTimeout: 240_000,
};

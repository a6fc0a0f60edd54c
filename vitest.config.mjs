import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/setup.mjs'],
    pool: 'forks',
    // The checker runs inside the tests' own process, and recurses deeply.
    execArgv: ['--stack-size=7000'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

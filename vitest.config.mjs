import { defineConfig } from 'vitest/config';

const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...limits,
          name: 'checker',
          include: ['test/**/*.test.ts'],
          exclude: ['test/app/**', 'test/package/**'],
          globalSetup: ['test/support/setup.mjs'],
          pool: 'forks',
          // The checker runs inside the tests' own process, and recurses deeply.
          execArgv: ['--stack-size=7000'],
        },
      },
      {
        test: {
          ...limits,
          name: 'app',
          include: ['test/app/**/*.test.ts'],
          globalSetup: ['test/app/hosts.mjs'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});

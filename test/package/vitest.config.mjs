// `npm run test:package`: the ways of installing Bantam, and the window tests on the packaged app.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/package/*.test.ts', 'test/app/*.test.ts'],
    exclude: ['test/app/browser-host.test.ts'],
    globalSetup: ['test/package/setup.mjs'],
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

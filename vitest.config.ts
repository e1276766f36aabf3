import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    coverage: {
      include: ['src/**/*.{ts,tsx}'],
      exclude: ['**/test/**', '**/*.d.ts'],
      reporter: ['text-summary'],
    },
    globalSetup: fileURLToPath(new URL('tools/build-kernel.js', import.meta.url)),
  },
});

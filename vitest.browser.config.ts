import { defineConfig } from 'vitest/config';
import { common } from './vitest.config.ts';

// Apart from `npm test`, so that only these tests need Chromium.
export default defineConfig({ ...common, test: { ...common.test, include: ['test/browser/**/*.test.ts'] } });

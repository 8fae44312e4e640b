import { defineConfig } from 'vitest/config';
import base from './vitest.config.ts';

// Apart from `npm test`, so that only these tests need Chromium.
export default defineConfig({ test: { ...base.test, include: ['test/browser/**/*.test.ts'], exclude: [] } });

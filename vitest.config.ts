import { availableParallelism } from 'node:os';
import { defineConfig, type ViteUserConfig } from 'vitest/config';

const root = import.meta.dirname;

export const common = {
  // The manual's examples import the package by name.
  resolve: {
    alias: [
      { find: /^moore-scheduler$/, replacement: `${root}/shared/index.ts` },
      { find: /^moore-scheduler\/client$/, replacement: `${root}/client/index.ts` },
      { find: /^moore-scheduler\/cdk$/, replacement: `${root}/infra/index.ts` },
      { find: /^\.\/handler-folder\.ts$/, replacement: `${root}/test/support/handler-folder.ts` },
    ],
  },
  test: {
    // Generous, because no test is about speed and CI machines are slow.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // No test may reach AWS, whatever the developer's shell holds.
    env: {
      AWS_ACCESS_KEY_ID: 'test',
      AWS_SECRET_ACCESS_KEY: 'test',
      AWS_SESSION_TOKEN: '',
      AWS_PROFILE: '',
      AWS_REGION: 'us-east-1',
      AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
      AWS_EC2_METADATA_DISABLED: 'true',
      CDK_DISABLE_CLI_TELEMETRY: 'true',
      CDK_DISABLE_VERSION_CHECK: 'true',
      // CDK's template validator takes seconds to load, so only compliance.test.ts turns it on.
      CDK_VALIDATION: 'false',
    },
  },
} satisfies ViteUserConfig;

const SLOW = 'test/**/*.slow.test.ts';
const UNIT = 'test/shared/**/*.test.ts';

export default defineConfig({
  test: {
    // Vitest keeps one core for itself, which on two cores would leave half of the computer idle.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      // These share no state, so they need no fresh process each.
      { ...common, test: { ...common.test, name: 'unit', include: [UNIT], exclude: [SLOW], isolate: false } },
      {
        ...common,
        test: {
          ...common.test,
          name: 'system',
          include: ['test/!(shared|browser|package)/**/*.test.ts'],
          exclude: [SLOW],
          // Loading the AWS SDK and CDK anew costs more than most files' tests. So a file must undo its mocks.
          isolate: false,
          globalSetup: 'test/support/global-setup.ts',
        },
      },
      { ...common, test: { ...common.test, name: 'slow', include: [SLOW] } },
    ],
    coverage: {
      // The commands and the page run in other processes, where nothing is counted.
      include: ['{shared,functions,infra,client}/**/*.ts'],
      exclude: ['**/*.d.ts'],
      reporter: ['text-summary', 'html'],
      thresholds: { statements: 96, branches: 92, functions: 96, lines: 97 },
    },
  },
});

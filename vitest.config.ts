import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The manual's examples import the package by name.
  resolve: { alias: [{ find: /^moore-scheduler$/, replacement: `${import.meta.dirname}/shared/index.ts` }] },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**'],
    // Generous, because no test is about speed and CI machines are slow.
    testTimeout: 120_000,
    hookTimeout: 120_000,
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
    },
  },
});

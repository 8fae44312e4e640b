/** The names in the embedded stack. They are fixed, so an endpoint is enough to find it. */
export const LOCAL_STACK = {
  jobsBucket: 'jobs',
  resultsBucket: 'results',
  lightQueue: 'light',
  topic: 'events',
  topicArn: 'arn:aws:sns:us-east-1:000000000000:events',
  stateMachineArn: 'arn:aws:states:us-east-1:000000000000:stateMachine:nightly',
} as const;

/** With the endpoint, all that an SDK client needs for the embedded stack. */
export const LOCAL_CLIENT_OPTIONS = {
  region: 'us-east-1',
  // A function, because the SDK writes into an object that it is given.
  credentials: async () => ({ accessKeyId: 'local', secretAccessKey: 'local' }),
  // Left to the environment, these could refuse the endpoint or ask the instance metadata service.
  defaultsMode: 'standard',
  useFipsEndpoint: false,
  useDualstackEndpoint: false,
} as const;

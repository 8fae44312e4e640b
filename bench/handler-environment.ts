import { ENVIRONMENT } from '../functions/deployment.ts';

export const REGION = 'us-east-1';
export const CREDENTIALS = { accessKeyId: 'test', secretAccessKey: 'test' };

/** All that a measured handler sees, so that it cannot reach AWS. By default the endpoint is a closed port. */
export function handlerEnvironment(endpoint = 'http://127.0.0.1:9', topicArn = 'unused'): NodeJS.ProcessEnv {
  return {
    AWS_ENDPOINT_URL: endpoint,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: CREDENTIALS.accessKeyId,
    AWS_SECRET_ACCESS_KEY: CREDENTIALS.secretAccessKey,
    AWS_EC2_METADATA_DISABLED: 'true',
    [ENVIRONMENT.jobsBucket]: 'jobs',
    [ENVIRONMENT.resultsBucket]: 'results',
    [ENVIRONMENT.lightQueueUrl]: `${endpoint}/000000000000/light`,
    [ENVIRONMENT.heavyQueueUrl]: `${endpoint}/000000000000/heavy`,
    [ENVIRONMENT.topicArn]: topicArn,
    [ENVIRONMENT.service]: 'bench',
  };
}

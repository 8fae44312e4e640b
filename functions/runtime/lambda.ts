import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics, MetricUnit } from '@aws-lambda-powertools/metrics';
import { SNSClient } from '@aws-sdk/client-sns';
import { SQSClient } from '@aws-sdk/client-sqs';
import { METRIC_NAMESPACE, METRICS } from '../deployment.ts';
import { bucketClients } from './bucket-clients.ts';
import { type ClientOptions, clientOptions } from './client-options.ts';
import { readConfig } from './config.ts';
import type { EventSender, Pipeline, Telemetry } from './pipeline.ts';
import { LAMBDA_SILENCE_MILLISECONDS } from './silence-limits.ts';

/** The pipeline as a deployed function sees it. */
export function lambdaPipeline(): Pipeline {
  const config = readConfig(process.env);
  // A function never destroys a client, so they can share their connections.
  const options = { ...clientOptions(LAMBDA_SILENCE_MILLISECONDS), cacheMiddleware: true };
  return {
    config,
    // A custom endpoint has no host name for each bucket, so the bucket goes in the path.
    s3: bucketClients({ ...options, forcePathStyle: Boolean(process.env.AWS_ENDPOINT_URL) }),
    sqs: new SQSClient({ ...options, useQueueUrlAsEndpoint: false }),
    sns: new SNSClient(options),
    sendToBus: config.eventBusArn === undefined ? undefined : lazyBusSender(config.eventBusArn, options),
    telemetry: cloudWatchTelemetry(config.service),
  };
}

/** Only a deployment that has a bus loads the code for it. */
function lazyBusSender(busArn: string, options: ClientOptions): EventSender {
  const loading = import('../events/bus.ts').then(({ busSender }) => busSender(busArn, options));
  return async (events) => (await loading)(events);
}

function cloudWatchTelemetry(serviceName: string): Telemetry {
  const logger = new Logger({ serviceName });
  const metrics = new Metrics({ serviceName, namespace: METRIC_NAMESPACE });
  return {
    info: (message, fields) => logger.info(message, fields),
    error: (message, fields) => logger.error(message, fields),
    measure(metric, value): void {
      const unit = metric === 'solveMilliseconds' ? MetricUnit.Milliseconds : MetricUnit.Count;
      metrics.addMetric(METRICS[metric], unit, value);
    },
    begin: (requestId) => logger.appendKeys({ requestId }),
    end(): void {
      if (metrics.hasStoredMetrics()) metrics.publishStoredMetrics();
    },
  };
}

import { StateMachine } from 'aws-local-stepfunctions';
import { listObjects } from '../../../functions/store/s3.ts';

const MAX_PAYLOAD_BYTES = 256 * 1024;

/**
 * Runs a synthesized definition. The local engine has no ItemReader, so each Distributed Map becomes a task that lists
 * as the reader would, followed by an inline map with the same selector and processor.
 */
export async function runDefinition(definition, { name, input, s3, invoke, onList }) {
  const handlers = {};
  const adapt = ({ States, ...graph }) => {
    const states = Object.entries(States).flatMap(([stateName, state]) => {
      if (state.Type === 'Task')
        handlers[stateName] = (event) => invoke(state.Resource, checkSize(event)).then(checkSize);
      if (state.Type !== 'Map') return [[stateName, state]];
      const {
        ItemReader,
        ItemProcessor: { ProcessorConfig, ...processor },
        Next,
        ...map
      } = state;
      if (
        ProcessorConfig.Mode !== 'DISTRIBUTED' ||
        !ItemReader.Resource.endsWith('s3:listObjectsV2') ||
        map.ItemBatcher
      ) {
        throw new Error(`${stateName} is a kind of map that this test cannot supply.`);
      }
      handlers[stateName] = async ({ Bucket, Prefix }) => {
        onList(Bucket);
        return (await Array.fromAsync(listObjects(s3, Bucket, Prefix))).map(({ Key }) => ({ Key }));
      };
      const reader = { Type: 'Task', Resource: 'reader', Parameters: ItemReader.Parameters, ResultPath: '$.items' };
      return [
        [stateName, { ...reader, Next: `${stateName} items` }],
        [`${stateName} items`, { ...map, ItemsPath: '$.items', ItemProcessor: adapt(processor), Next }],
      ];
    });
    return { ...graph, States: Object.fromEntries(states) };
  };
  const machine = new StateMachine(adapt(definition), { validationOptions: { checkArn: false } });
  const overrides = {
    taskResourceLocalHandlers: handlers,
    waitTimeOverrides: { Pause: 0 },
    retryIntervalOverrides: Object.fromEntries(Object.keys(handlers).map((state) => [state, 0])),
  };
  const context = { Execution: { Name: name, StartTime: new Date().toISOString() } };
  return machine.run(input, { overrides, context }).result;
}

function checkSize(payload) {
  if (Buffer.byteLength(JSON.stringify(payload)) > MAX_PAYLOAD_BYTES) throw new Error('States.DataLimitExceeded');
  return payload;
}

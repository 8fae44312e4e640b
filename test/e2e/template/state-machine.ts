import { StateMachine } from 'aws-local-stepfunctions';

const MAX_PAYLOAD_BYTES = 256 * 1024;

/** Runs a synthesized definition. The local engine has no Distributed Map, so each runs as an inline one. */
export async function runDefinition(definition, { name, input, invoke }) {
  const handlers = {};
  const adapt = ({ States, ...graph }) => {
    const states = Object.entries(States).map(([stateName, state]) => {
      if (state.Type === 'Task')
        handlers[stateName] = (event) => invoke(state.Resource, checkSize(event)).then(checkSize);
      if (state.Type !== 'Map') return [stateName, state];
      const { ToleratedFailureCountPath: _, ItemProcessor, ...map } = state;
      const { ProcessorConfig: __, ...processor } = ItemProcessor;
      return [stateName, { ...map, ItemProcessor: adapt(processor) }];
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

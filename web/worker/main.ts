import type { SearchControl } from '../../shared/planning/search-control.ts';
import type { Reply, Request, Results } from './protocol.ts';
import { Session } from './session.ts';

const session = new Session();
const running = new Map<number, AbortController>();
const reply = (message: Reply): void => postMessage(message);

function carryOut(
  request: Exclude<Request, { kind: 'stop' }>,
  control: SearchControl,
): Promise<Results[keyof Results]> {
  if (request.kind === 'download') return session.download(request.name);
  return request.kind === 'solve'
    ? session.solve(request.inputs, control)
    : session.limitChoices(request.inputs, control);
}

self.onmessage = async ({ data: request }: MessageEvent<Request>): Promise<void> => {
  const { id } = request;
  if (request.kind === 'stop') return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  try {
    reply({
      id,
      result: await carryOut(request, { signal: controller.signal, onProgress: (progress) => reply({ id, progress }) }),
    });
  } catch (error) {
    reply({ id, fault: error instanceof Error ? error.message : String(error) });
  }
  running.delete(id);
};

import { carryOut, type Order, type Reply } from '../../planning/threads/protocol.ts';

declare const self: { onmessage: (event: { data: Order }) => void; postMessage(reply: Reply): void };

self.onmessage = ({ data }) => carryOut(data, (reply) => self.postMessage(reply));

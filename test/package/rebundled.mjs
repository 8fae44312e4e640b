import assert from 'node:assert';
import { solveFile } from 'moore-scheduler';
import { parseEvent } from 'moore-scheduler/client';

assert.throws(() => parseEvent('{}'), { name: 'ClientError' });
// The code page, the settings and the weights each need a part that is loaded on demand.
const bytes = Buffer.from('id,p,d,weight\nMüller,5,6,3\nb,4,8,2\n', 'latin1');
solveFile(bytes, { settings: { lateJobs: 'reject' } }).then(({ summary }) => assert.equal(summary.lateWeight, 2));

// floor.cjs MANIFEST OUT: reads the inputs and writes files of the results' sizes, and does nothing else.
const { closeSync, mkdirSync, openSync, readFileSync, writeSync } = require('node:fs');
const { join } = require('node:path');

const block = Buffer.alloc(2 ** 20, 'x');
for (const { input, key, sizes } of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
  readFileSync(input);
  mkdirSync(join(process.argv[3], key));
  for (const [name, size] of Object.entries(sizes)) {
    const file = openSync(join(process.argv[3], key, name), 'w');
    for (let left = size; left > 0; ) left -= writeSync(file, block, 0, Math.min(left, block.length));
    closeSync(file);
  }
}

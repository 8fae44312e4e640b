import { z } from 'zod';
import { eventSchema } from '../../functions/events/schema.ts';
import { settingsSchema } from '../../shared/model/settings-schema.ts';
import { summarySchema } from '../../shared/results/summary-schema.ts';
import type { Files } from './output.ts';

const SCHEMAS = { summary: summarySchema, settings: settingsSchema, message: eventSchema };

export function jsonSchemas(): Files {
  const files: Files = new Map();
  for (const [name, schema] of Object.entries(SCHEMAS)) {
    // As input, only strict objects forbid unknown fields, so a later version may add to summaries and messages.
    const json = { title: `moore-scheduler ${name}`, ...z.toJSONSchema(schema, { io: 'input' }) };
    files.set(`${name}.schema.json`, `${JSON.stringify(json, null, 2)}\n`);
  }
  return files;
}

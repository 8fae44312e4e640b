/** Older AWS tools, such as the `aws` of many Linux distributions, speak to SQS in forms and XML. fauxqs knows only JSON. */

import type { buildApp } from 'fauxqs';
import { escapeHtml } from '../../../shared/model/text.ts';

type Fields = Record<string, unknown>;

const SQS_VERSION = '2012-11-05';
const NUMBERS = ['DelaySeconds', 'MaxNumberOfMessages', 'MaxResults', 'VisibilityTimeout', 'WaitTimeSeconds'];
/** In JSON these are objects, and in a form or in XML lists of names and values. */
const MAPS = ['Attributes', 'MessageAttributes'];

export function translateSqsQueries(app: ReturnType<typeof buildApp>): void {
  app.addHook('preHandler', async (request, reply) => {
    if (!request.headers['content-type']?.includes('x-www-form-urlencoded')) return;
    const { Version, Action, ...form }: Record<string, string> = Object(request.body);
    if (Version !== SQS_VERSION || !/^\w+$/.test(Action ?? '')) return;
    const answer = await app.inject({
      method: 'POST',
      url: '/',
      headers: {
        host: request.headers.host,
        'content-type': 'application/x-amz-json-1.0',
        'x-amz-target': `AmazonSQS.${Action}`,
      },
      payload: JSON.stringify(fromForm(Object.entries(form))),
    });
    const fields: Fields = JSON.parse(answer.body || '{}');
    const [Code] = String(answer.headers['x-amzn-query-error'] ?? fields.__type).split(';');
    const document =
      answer.statusCode === 200
        ? { [`${Action}Response`]: { [`${Action}Result`]: fields } }
        : { ErrorResponse: { Error: { Code, Message: fields.message } } };
    return reply.status(answer.statusCode).type('text/xml').send(toXml(document, Action));
  });
}

/** `AttributeName.1=All` is an item of a list, and `Attribute.1.Name=…` a field of an item. */
function fromForm(entries: [string, string][]): Fields {
  return Object.fromEntries(
    [...groupByFirstPart(entries)].map(([name, inner]) => {
      if (!/^\d/.test(inner[0][0])) return [name, NUMBERS.includes(name) ? Number(inner[0][1]) : valueFrom(inner)];
      const items = [...groupByFirstPart(inner).values()].map(valueFrom);
      const plural = name.endsWith('RequestEntry') ? 'Entries' : `${name}s`;
      const pairs = (): unknown[][] => (items as Fields[]).map(({ Name, Value }) => [Name, Value]);
      return [plural, MAPS.includes(plural) ? Object.fromEntries(pairs()) : items];
    }),
  );
}

function valueFrom(entries: [string, string][]): unknown {
  return entries[0][0] === '' ? entries[0][1] : fromForm(entries);
}

function groupByFirstPart(entries: [string, string][]): Map<string, [string, string][]> {
  const groups = new Map<string, [string, string][]>();
  for (const [path, value] of entries) {
    const [first, ...rest] = path.split('.');
    groups.set(first, [...(groups.get(first) ?? []), [rest.join('.'), value]]);
  }
  return groups;
}

/** XML repeats an element where JSON has a list. */
function toXml(value: unknown, action: string): string {
  if (typeof value !== 'object' || value === null) return escapeHtml(String(value ?? ''));
  const itemNames: Record<string, string> = { Successful: `${action}ResultEntry`, Failed: 'BatchResultErrorEntry' };
  const elements = Object.entries(value).flatMap(([name, inner]) => {
    const items = MAPS.includes(name) ? Object.entries(inner).map(([Name, Value]) => ({ Name, Value })) : inner;
    const tag = Array.isArray(items) ? (itemNames[name] ?? name.replace(/s$/, '')) : name;
    return [items].flat().map((item) => `<${tag}>${toXml(item, action)}</${tag}>`);
  });
  return elements.join('');
}

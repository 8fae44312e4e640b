import plantSettings from '../../examples/plant/_settings.json' with { type: 'json' };
import plant from '../../examples/plant/orders.csv';
import weighted from '../../examples/weights-and-releases.csv';
import worked from '../../examples/worked-example.csv';
import type { Settings } from '../../shared/model/settings-schema.ts';

export interface Example {
  readonly title: string;
  readonly name: string;
  readonly text: string;
  readonly settings: Settings;
}

export const EXAMPLES: readonly Example[] = [
  { title: 'A plant with 60 orders and shifts', name: 'orders.csv', text: plant, settings: plantSettings },
  { title: 'Four jobs', name: 'worked-example.csv', text: worked, settings: {} },
  { title: 'Weights and release dates', name: 'weights-and-releases.csv', text: weighted, settings: {} },
];

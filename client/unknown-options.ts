import { quote } from '../shared/model/diagnostics.ts';
import { SETTINGS_FILE } from '../shared/model/keys.ts';
import { warn } from './errors.ts';

const KNOWN_OPTIONS = {
  connect: ['endpoint', 'stack', 'instance', 'region'],
  submit: ['correlationId'],
  waitForResult: ['timeoutSeconds', 'signal'],
  startNightly: ['force'],
  waitForNightly: ['timeoutSeconds', 'signal'],
};

/** Gives the options back. An unknown one is no error, as a program may pass an object that has fields of its own. */
export function warnOfUnknown<T extends object | undefined>(call: keyof typeof KNOWN_OPTIONS, options: T): T {
  const known = KNOWN_OPTIONS[call];
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value === undefined || known.includes(name)) continue;
    const remedy =
      call === 'submit' ? ` Submit settings first, as a ${SETTINGS_FILE}, or put them in a JSON job file.` : '';
    warn(
      'unknown_option',
      `${call} has no option ${quote(name)}, and did not use it. It takes ${known.join(', ')}.${remedy}`,
    );
  }
  return options;
}

import * as v from 'valibot';
import type { Provider } from '../src/sdk/index.ts';
import { anyText, ignored, kind, type ParamsOf } from '../src/sdk/parameters.ts';

const parameters = {
  name: anyText('Its name; by default the title.'),
  message: kind('anything', v.unknown())('What to print; by default the name.'),
  withpath: ignored,
};

export const notify: Provider<ParamsOf<typeof parameters>> = {
  type: 'Notify',
  summary: 'Prints a message. As in Puppet, that counts as a change on every run.',
  parameters,

  *plan({ name, params: { message = name } }) {
    const detail = typeof message === 'object' && !Buffer.isBuffer(message) ? JSON.stringify(message) : String(message);
    yield { what: 'message', detail, actions: [] };
  },
};

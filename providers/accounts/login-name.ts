import * as p from '../../src/sdk/parameters.ts';

export const loginName = p.matching(
  'a name',
  /^(?!\d+$|\.\.?$)[^-+~:,\s\0/][^:,\0\r\n\t/]*$/,
  "must be a name: not a number, without ':', ',', '/' or newlines, and not starting with '-', '+' or '~'",
);

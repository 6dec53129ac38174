// Kinds of value that several types have.
import * as p from '../../../src/sdk/parameters.ts';

export const loginName = p.matching(
  'a name',
  /^(?!\d+$|\.\.?$)[^-+~:,\s\0/][^:,\0\r\n\t/]*$/,
  "must be a name: not a number, without ':', ',', '/' or newlines, and not starting with '-', '+' or '~'",
);

export const keyPathPattern = p.matching(
  'a path, with `~`, `%h`, `%u` or `%U`',
  /^(?=[/~]|%h|\.|\w+\/)(?:[^%\0\r\n]|%[huU%])+$/,
  'must be a path, whose only tokens are ~, %h, %u, %U and %%',
);

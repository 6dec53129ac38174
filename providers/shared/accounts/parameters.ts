import * as p from '../../../src/sdk/parameters.ts';

/** A key file to purge, as `purge_ssh_keys` of a user and `location` of a `resources` name it. */
export const keyPathPattern = p.matching(
  'a path, with `~`, `%h`, `%u` or `%U`',
  /^(?=[/~]|%h|\.|\w+\/)(?:[^%\0\r\n]|%[huU%])+$/,
  'must be a path, whose only tokens are ~, %h, %u, %U and %%',
);

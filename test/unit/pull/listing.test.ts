import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unlessFailing } from '../../../src/common/problem.ts';
import { treeOf } from '../../../src/features/pull/listing.ts';

const checksum = { value: `{sha256}${'0'.repeat(64)}` };
const entry = (path, type) => ({ relative_path: path, type, checksum, destination: '/etc' });
const read = (listing) => treeOf(listing, 'puppet:///m', () => async () => {});
const pathsIn = ({ children }, above = '') =>
  [...children].flatMap(([name, child]) => [above + name, ...pathsIn(child, `${above}${name}/`)]);

test('a listing is refused, or becomes a tree of plain names that has every entry and nothing beneath a link', () => {
  const name = fc.constantFrom('a', 'b', 'a', 'b', '..', '.', '', 'a\0', '...', '\udc80');
  const path = fc.array(name, { minLength: 1, maxLength: 2 }).map((names) => names.join('/'));
  const listed = fc.array(fc.tuple(path, fc.constantFrom('file', 'directory', 'directory', 'link')), { maxLength: 3 });
  let accepted = 0;
  const property = fc.property(listed, (entries) => {
    const tree = unlessFailing(() => read([entry('.', 'directory'), ...entries.map((each) => entry(...each))]));
    if (!tree) return;
    accepted += entries.length;
    expect(pathsIn(tree).sort()).toEqual(entries.map(([each]) => each).sort());
    for (const each of pathsIn(tree)) expect(each).toMatch(/^(a|b|\.{3})(\/(a|b|\.{3}))?$/);
    for (const child of tree.children.values()) if (child.kind !== 'directory') expect(child.children.size).toBe(0);
  });
  fc.assert(property, { numRuns: 2000 });
  expect(accepted).toBeGreaterThan(100);
});

test('the order of a listing does not matter', () => {
  const tree = read([entry('a/b', 'file'), entry('a', 'directory'), entry('.', 'directory')]);
  expect(tree.children.get('a').children.get('b').source).toBe('puppet:///m/a/b');
});

// Usage: node dead-links.mjs DIRECTORY. Prints each link in a copy of the manual that leads to no file or heading in that copy.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const root = resolve(process.argv[2]);
const prose = (file) => readFileSync(file, 'utf8').replace(/^ *```[\s\S]*?^ *```/gm, '');

/** As GitHub names them. */
const anchorsOf = (file) =>
  [...prose(file).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  );

const pagesIn = (folder, recursive) =>
  readdirSync(join(root, folder), { recursive })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));

const linked = new Set();
const pages = [...pagesIn('.', false), ...pagesIn('docs', true), ...pagesIn('examples', true)];
for (const page of pages) {
  const file = join(root, page);
  for (const [, link] of prose(file).matchAll(/\]\((?!https:)([^)\s]+)\)/g)) {
    const [path, anchor] = link.split('#');
    const target = path ? resolve(dirname(file), path) : file;
    if (target !== file) linked.add(target);
    const isThere = target.startsWith(`${root}/`) && existsSync(target);
    if (!isThere || (anchor && !anchorsOf(target).includes(anchor))) console.log(`${page}: ${link}`);
  }
}
for (const page of pages.filter((each) => each !== 'README.md' && !linked.has(join(root, each))))
  console.log(`${page}: nothing links to it`);

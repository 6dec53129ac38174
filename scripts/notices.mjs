import { readdirSync, readFileSync } from 'node:fs';

/** The licences of the libraries that these bundled files belong to. Throws if one has none. */
export function noticesFor(inputs) {
  const directories = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(directories)].sort().map((directory) => {
    const { name, version, license } = JSON.parse(readFileSync(`${directory}/package.json`, 'utf8'));
    const files = readdirSync(directory).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
    const texts = files.map((file) => readFileSync(`${directory}/${file}`, 'utf8').trim());
    return [`${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  return `${['The files in this directory hold copies of these libraries.', ...notices].join(`\n\n${'-'.repeat(79)}\n`)}\n`;
}

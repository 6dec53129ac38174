import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

/** Writes type declarations for `entry`, and for the files that those name, but for none of the rest. */
export function writeDeclarations(entry, directory) {
  const files = new Set([entry]);
  for (const fileName of files) {
    const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), { fileName });
    if (diagnostics.length > 0) throw new Error(`${fileName}: ${diagnostics[0].messageText}`);
    const text = outputText.replace(/ from '(.*?)(\.ts)?'/g, (_, path, isOwn) => {
      if (!isOwn) throw new Error(`${fileName} is public, so its types cannot come from ${path}`);
      files.add(join(dirname(fileName), `${path}.ts`));
      return ` from '${path}.js'`;
    });
    const output = join(directory, relative(dirname(entry), fileName).replace(/ts$/, 'd.ts'));
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, text);
  }
}

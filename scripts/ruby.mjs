// Makes each Ruby script one file. A run that has upgraded the agent starts the script that it holds open, and that has no
// directory in which to find others.
import { readFileSync, writeFileSync } from 'node:fs';

const REQUIRE = /\brequire_relative '([\w-]+)'/g;
const LOADER = `
# Runs each file once, in a scope of its own, as require_relative would.
def AGENT_FILES.run(name)
  source = delete(name)
  RubyVM::InstructionSequence.compile(source, "#{name}.rb").eval if source
end
`;

/** Adds the files that it requires, and theirs, to `required`. */
function sourceOf(name, required) {
  return readFileSync(`src/host/ruby/${name}.rb`, 'utf8').replace(REQUIRE, (_, other) => {
    if (!required.has(other)) required.set(other, '').set(other, sourceOf(other, required));
    return `AGENT_FILES.run('${other}')`;
  });
}

export function bundleRuby(name) {
  const required = new Map();
  const script = sourceOf(name, required);
  const files = [...required].map(
    ([other, source]) => `AGENT_FILES['${other}'] = <<'END_OF_FILE'\n${source}END_OF_FILE\n`,
  );
  writeFileSync(
    `dist/${name}.rb`,
    files.length > 0 ? `AGENT_FILES = {}\n${files.join('')}${LOADER}\n${script}` : script,
  );
}

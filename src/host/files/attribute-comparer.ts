// Nearly all entries have no ACL and no extended attributes, and a `cp` for each would be most of a large run.
// Perl can make any system call, so one child tells for the whole run where there is nothing to copy.

import { spawn } from 'node:child_process';
import { closeSync, readlinkSync, readSync, writeSync } from 'node:fs';
import { withOwnIdentity } from '../accounts/identity.ts';
import { openFifo } from '../commands/fifo.ts';
import { coreutilsEnvironment } from '../own-process.ts';

/** Starting the child costs about as much as this many runs of `cp`. */
const ASKED_BEFORE_START = 4;
const SAME = 'y';

/** Answers each line of two paths with one letter. Whatever it cannot read counts as different. */
const SCRIPT = String.raw`
use Config;
my ($list, $get) = $Config{archname} =~ /^x86_64-linux/ ? (194, 191) : $Config{archname} =~ /^aarch64-linux/ ? (11, 8) : exit;
my $buffer = "\0" x 65536;
sub ask { my ($call, @names) = @_; my $size = syscall($call, @names, $buffer, 65536); $size < 0 ? die : substr($buffer, 0, $size) }
sub attributes { my ($path) = @_; pack '(N/a)*', map { ($_, ask($get, $path, $_)) } sort split /\0/, ask($list, $path) }
while (<STDIN>) { my ($from, $to) = split; syswrite STDOUT, eval { attributes($from) eq attributes($to) } ? '${SAME}' : 'n' }
`;

interface Child {
  questions: number;
  answers: number;
  /** Where it finds this process's open files. */
  descriptors: string;
}

let asked = 0;
let child: Child | undefined;

function startChild(): Child | undefined {
  const descriptors = `/proc/${readlinkSync('/proc/self')}/fd`;
  // Both sides wait as they read. The child touches only local files, so it cannot stick where the agent would not.
  const [questions, answers] = [openFifo('write'), openFifo('write')];
  if (!questions || !answers) {
    for (const fd of Object.values(questions ?? answers ?? {})) closeSync(fd);
    return undefined;
  }
  try {
    const env = { PATH: coreutilsEnvironment().PATH };
    spawn('perl', ['-e', SCRIPT], { stdio: [questions.readFd, answers.writeFd, 'ignore'], cwd: '/', env })
      .on('error', () => {})
      .unref();
  } catch {
    // The first question then finds the pipe closed.
  }
  closeSync(questions.readFd);
  closeSync(answers.writeFd);
  return { questions: questions.writeFd, answers: answers.readFd, descriptors };
}

/** Whether two open local entries are known to have the same ACL and extended attributes. Without Perl, none are. */
export function haveSameAttributes(first: number, second: number): boolean {
  if (asked++ === ASKED_BEFORE_START) child = withOwnIdentity(startChild);
  if (!child) return false;
  const answer = Buffer.alloc(1);
  try {
    writeSync(child.questions, `${child.descriptors}/${first} ${child.descriptors}/${second}\n`);
    if (readSync(child.answers, answer) === 1) return answer.toString() === SAME;
  } catch {
    // An answer that came late must not be taken for the next one.
  }
  dismissChild();
  return false;
}

/** The child ends when its input does. */
function dismissChild(): void {
  if (child) for (const fd of [child.questions, child.answers]) closeSync(fd);
  child = undefined;
}

/** Call when a run ends. */
export function closeAttributeComparer(): void {
  dismissChild();
  asked = 0;
}

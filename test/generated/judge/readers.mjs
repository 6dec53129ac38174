// Rule 6: the programs that read what the agent writes accept it.
import { readdirSync } from 'node:fs';
import { run } from './agent.mjs';
import { isWithin, resolved, textOf, unescaped } from './snapshot.mjs';

const SPOOL = '/var/spool/cron/crontabs';

/** Where a bind hides its own source, lines depend on each other and have no right order. */
function hasCircularBind() {
  const binds = textOf('/etc/fstab')
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(unescaped))
    .filter(([source, , , options]) => source.startsWith('/') && /bind/.test(options));
  const leadsBack = ([source], point, depth) =>
    isWithin(resolved(source, true), point) ||
    (depth > 0 &&
      binds.some(
        (next) => isWithin(resolved(source, true), resolved(next[1], true)) && leadsBack(next, point, depth - 1),
      ));
  return binds.some((bind) => leadsBack(bind, resolved(bind[1], true), binds.length));
}

/** The caller leaves out those that the host drew before the run. */
export function complaintsOfReaders() {
  const failing = (kind, ...argv) => {
    const { status, output } = run(...argv);
    return status === 0 ? [] : [[kind, output.trim()]];
  };
  const saying = (kind, pattern, ...argv) => {
    const [line] = pattern.exec(run(...argv).output) ?? [];
    return line ? [[kind, line]] : [];
  };
  return [
    ...saying('findmnt rejects fstab', /.*(parse error at|more than once).*/, 'findmnt', '--verify'),
    ...(hasCircularBind() ? [] : saying('fstab is out of order', /.*wrong order.*/, 'findmnt', '--verify')),
    ...saying('pwck rejects the accounts', /.*(invalid|duplicate|no matching|no group).*/, 'pwck', '-r'),
    ...saying('grpck rejects the groups', /.*(invalid|duplicate|no matching|no user).*/, 'grpck', '-r'),
    ...failing('sshd rejects its config', 'sh', '-c', 'mkdir -p /run/sshd && /usr/sbin/sshd -t'),
    ...readdirSync(SPOOL).flatMap((name) => failing('cron rejects a crontab', 'crontab', '-n', `${SPOOL}/${name}`)),
  ];
}

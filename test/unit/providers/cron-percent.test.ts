import { expect, test } from 'vitest';
import { faultOfPercent } from '../../../providers/records/cron/percent.ts';

test.each([
  'tar czf /b/$(date +%F).tgz /srv',
  'tar czf /b/`date +%F`.tgz /srv',
  'date +%F >>/log',
  '/bin/date -u +week-%V',
  "date '+%F %T'",
  'echo "disk is 90% full"',
  'echo ${name%.txt}',
  'echo $((RANDOM % 60))',
  'stat -c %s /log',
  'find /srv -printf %p',
  'printf %s x',
  'git log --format=%h',
  'curl https://example.com/a%20b',
  'check_disk -w 90% -c 95%',
  'date +\\%F-%H',
  'date +\\\\%F',
])('cutting %j cannot be meant', (command) => expect(faultOfPercent(command)).toBeDefined());

test.each([
  'date +\\%F',
  'echo "unclosed',
  'mail -s "It\'s 10pm" joe%Joe,%%Where are your kids?%',
  'mail -s "$(date +\\%F)" ops%It\'s "done',
  'cat >/tmp/x %one%two',
  'head -n 1%one%two',
  'date; wall%Go home',
  "backup # it's 100% safe",
  'case $x in a) cat;; esac%input',
])('%j stands', (command) => expect(faultOfPercent(command)).toBeUndefined());

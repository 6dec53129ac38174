// strace kills the agent at a chosen system call, so every point is exact and can be repeated.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { onScratchHost } from '../support/scratch.ts';

const POINTS = 110;
const CALLS =
  '?rename,?renameat,?mkdir,?mkdirat,?unlink,?unlinkat,?rmdir,?symlink,?symlinkat,?chown,?chmod,fchown,fchmod,fsync,pwrite64,clone';
const WATCHED = '/srv/{conf,big,new,gone} /etc/fstab /home/ada/.ssh/authorized_keys';

const SETUP = `useradd -m -u 4700 ada; mkdir -p /home/ada/.ssh /srv/spool/old; touch /srv/spool/old/a
echo "ssh-ed25519 $B stray" >/home/ada/.ssh/authorized_keys; chown -R ada: /home/ada
echo old | tee /srv/conf /srv/gone >/srv/big; seq 200000 >/run/origin; echo '# kept' >/etc/fstab
export TMPDIR=/run/tmp; mkdir $TMPDIR
catalog /run/site.yaml <<YAML
- { type: file, title: /srv/conf, parameters: { content: new, mode: 0600, owner: daemon, notify: "Exec[reload]" } }
- { type: file, title: /srv/big, parameters: { source: /run/origin } }
- { type: file, title: /srv/new, parameters: { content: new } }
- { type: file, title: /srv/gone, parameters: { ensure: absent } }
- { type: file, title: /srv/link, parameters: { target: conf } }
- { type: file, title: /srv/spool, parameters: { recurse: true, purge: true, force: true } }
- { type: mount, title: /srv/m, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: file, title: /srv/m, parameters: { ensure: directory, owner: bob, mode: 0750 } }
- { type: user, title: bob, parameters: { uid: 4701, managehome: true, password: x } }
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: "\\\${{ u }}", for_each: { u: [ada, bob] }, parameters: { user: "\\\${{ u }}", key: $A } }
- { type: exec, title: reload, parameters: { command: /bin/cp /srv/conf /srv/loaded, refreshonly: true } }
- { type: exec, title: announce, parameters: { command: /bin/cp /srv/loaded /srv/announced, refreshonly: true, subscribe: "Exec[reload]" } }
YAML
sums() { for path in ${WATCHED}; do echo "$path $(cksum 2>/dev/null <$path || echo absent)"; done 2>/dev/null; }
state() {
  find /srv /home/{ada,bob} /run/catalog-agent $TMPDIR -printf '%p %y %m %u %l\\n' | sort; find /etc /var/lib/catalog-agent -name '*.tmp' -o -name staging
  sums; cat /srv/announced; mounted /srv/m; getent shadow bob | cut -d: -f2
}
`;

test(`after SIGKILL at any of ${POINTS} points no file is half written, and the next run converges`, async () => {
  const whole =
    await onScratchHost(`${SETUP} sums; echo "/home/ada/.ssh/authorized_keys $(printf 'ssh-ed25519 %s\\n' "$B stray" "$A ada" | cksum)"; echo ==
    WRAP='strace -qq -o /run/trace -e trace=${CALLS}' apply /run/site.yaml >/dev/null; state; echo ==; grep -oE '^\\w+' /run/trace`);
  // Between adding one key and purging the other the key file rightly has both, so `before` lists that too.
  const [before, after, trace] = whole.split('==\n');
  const counts = {};
  const all = trace
    .trim()
    .split('\n')
    .map((call) => {
      counts[call] = (counts[call] ?? 0) + 1;
      return `${call}:signal=KILL:when=${counts[call]}`;
    });
  expect(all.length).toBeGreaterThanOrEqual(POINTS);
  expect(after).toContain('\nnew/srv/m mounted: tmpfs\n');
  const [points] = fc.sample(fc.shuffledSubarray(all, { minLength: POINTS, maxLength: POINTS }), 1);

  async function work() {
    for (let point = points.pop(); point; point = points.pop()) {
      const output = await onScratchHost(`${SETUP}
        WRAP='strace -qq -o /dev/null -e inject=${point}' apply /run/site.yaml 2>/dev/null; echo ==
        await bash -c '! pgrep -x "useradd|chpasswd|mount|sh|cp"'; sums; echo ==
        apply /run/site.yaml | sed 's/[02]$/ok/'; apply /run/site.yaml; echo ==; state`);
      const [killed, sums, reruns, state] = output.split('==\n');
      expect(killed, point).toContain('exit 137');
      for (const sum of sums.trim().split('\n')) {
        expect(before.includes(`${sum}\n`) || after.includes(`${sum}\n`), `${point}: ${sum}`).toBe(true);
      }
      expect(reruns, point).toBe('apply /run/site.yaml: exit ok\napply /run/site.yaml: exit 0\n');
      expect(state, point).toBe(after);
    }
  }
  await Promise.all([work(), work()]);
});

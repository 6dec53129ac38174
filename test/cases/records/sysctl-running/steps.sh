# Running values, on a tmpfs that stands in for the kernel's. test/vm/checks/sysctl.sh has the real thing.
cp -r --parents /proc/sys/kernel/random/boot_id /run
mount -t tmpfs fake /proc/sys && [[ $(stat -f -c %T /proc/sys) == tmpfs ]] || exit
cp -r /run/proc/sys/kernel /proc/sys; mkdir /proc/sys/demo
echo 60 >/proc/sys/demo/one; printf '1\t2\n' >/proc/sys/demo/list; echo 1 >/proc/sys/demo/fixed; chmod 444 /proc/sys/demo/fixed
catalog site.yaml <<'END'
- { type: sysctl, title: demo.late, parameters: { value: 1, target: /srv/s.conf } }
- { type: sysctl, title: demo.one, parameters: { value: 10, target: /srv/s.conf } }
- { type: sysctl, title: demo.list, parameters: { value: 1 2, persist: false } }
- { type: exec, title: load, parameters: { command: 'echo 0 >/proc/sys/demo/late', provider: shell, creates: /proc/sys/demo/late, undo: /bin/true } }
END
apply site.yaml --noop; apply site.yaml; apply site.yaml; cat /srv/s.conf /proc/sys/demo/{one,late}
undo; show /srv/s.conf; cat /proc/sys/demo/{one,late}; $TOOL enable >/dev/null
catalog bad.yaml <<'END'
- { type: sysctl, title: demo.fixed, parameters: { value: 2, target: /srv/s.conf } }
- { type: sysctl, title: demo.typo, parameters: { value: 2, target: /srv/s.conf } }
END
apply bad.yaml; said 'can only be read'; said 'has no setting demo.typo'; show /srv/s.conf

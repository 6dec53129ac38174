# shellcheck shell=bash
# shellcheck source=test/manual/hosts/ssh-logins.sh
. "$ROOT/test/manual/hosts/ssh-logins.sh"
page_key alice@laptop AAAAC3NzaC1lZDI1NTE5AAAAINMxJRfuJMIE07X7lcYzCb+Rsb8bcpNqCCRUnuosN6PV
page_key ci@build AAAAC3NzaC1lZDI1NTE5AAAAID+ZsM+gutetzCYBWuM/detDBgts0TP65/ryGC5nqq9B
page_key contractor AAAAC3NzaC1lZDI1NTE5AAAAIP7QvkMQyNyEf3F9mRafcVJMvFOmh0rlzUlMQ/BHl+7m
useradd -m -u 2001 alice
useradd -m -u 2010 deploy
put alice /home/alice/.ssh/authorized_keys </run/key-alice@laptop.pub
{ echo "restrict $(cat /run/key-ci@build.pub)"; cat /run/key-contractor.pub; } | put deploy /home/deploy/.ssh/authorized_keys

# The real sshd follows its config only when the unit is reloaded.
stand_in_systemd
echo active >/run/units/ssh
mv /run/bin/systemctl /run/bin/manager
stand_in systemctl <<'SH'
if [[ $1 == reload ]]; then
  pid=$(cat /run/sshd.pid)
  rm /run/sshd.pid
  kill -HUP "$pid"
  for _ in {1..200}; do [[ -s /run/sshd.pid ]] || sleep 0.05; done
fi
exec manager "$@"
SH

everyone='alice:alice@laptop deploy:ci@build deploy:contractor'
after_each_apply "lets_in $everyone"

afterwards() {
  printf '%s\n' "$everyone" 'alice:alice@laptop deploy:ci@build' | diff - /run/seen
  ! over_ssh alice alice@laptop 'echo >>/etc/ssh/keys/alice' || echo 'alice can write her key file'
  over_ssh alice alice@laptop 'cat /run/key-contractor.pub >>.ssh/authorized_keys' || echo 'alice is locked out'
  lets_in alice:contractor | grep .
  : >/home/alice/.ssh/authorized_keys

  # This is what the timer does to a run that is not confirmed.
  [[ $(undo) == *'exit 0' ]] || cat "$LOG"
  # shellcheck disable=SC2086
  [[ $(lets_in $everyone) == "$everyone" ]] || echo 'the undo did not bring the old keys back'
}

# shellcheck shell=bash
# shellcheck source=test/manual/hosts/ssh-logins.sh
. "$ROOT/test/manual/hosts/ssh-logins.sh"
page_key alice@laptop AAAAC3NzaC1lZDI1NTE5AAAAINMxJRfuJMIE07X7lcYzCb+Rsb8bcpNqCCRUnuosN6PV
page_key bob@laptop AAAAC3NzaC1lZDI1NTE5AAAAIP7QvkMQyNyEf3F9mRafcVJMvFOmh0rlzUlMQ/BHl+7m
page_key alice@new-laptop AAAAC3NzaC1lZDI1NTE5AAAAIE4muTrHD8wZN8zNG7acFE3yo4xxAabwlhx7FzGWWyP1
echo "127.0.0.1 $(hostname)" >>/etc/hosts

# As soon as bob can, he uses his sudo rule, saves some work and leaves a process running.
cat >/run/bob-works <<'SH'
sudo -n -l /usr/bin/systemctl restart shop >/dev/null && ! sudo -n true && echo 'bob may only restart the shop'
echo draft >notes
sleep 600 >/dev/null 2>&1 &
echo $! >/tmp/bob.pid
SH
after_each_apply 'lets_in alice:alice@laptop alice:alice@new-laptop bob:bob@laptop
  [[ -e /home/bob/notes ]] || over_ssh bob bob@laptop sh /run/bob-works'
stand_in loginctl <<'SH'
[[ $* == 'terminate-user bob' ]] && kill "$(cat /tmp/bob.pid)"
SH

afterwards() {
  diff - /run/seen <<'SEEN'
alice:alice@laptop
alice:alice@laptop bob:bob@laptop
bob may only restart the shop
alice:alice@new-laptop bob:bob@laptop
alice:alice@new-laptop
SEEN
  over_ssh alice alice@new-laptop sudo -n true || echo 'alice cannot use sudo'
  sudo -l -U bob | grep -q 'not allowed' || echo 'bob can still use sudo'
  [[ -s /home/bob/notes ]] || echo "bob's home is gone"

  sed -i 's/ensure: locked/ensure: absent, remove_home: true/' people.yaml
  succeeds site.yaml || cat "$LOG"
  ! getent passwd bob && [[ ! -e /home/bob ]] || echo 'bob was not removed'
}

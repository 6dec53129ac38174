# shellcheck shell=bash
# A host that was set up by hand.
userdel -rf alice 2>/dev/null
useradd -m -U -G sudo -s /bin/bash -p "$(openssl passwd -6 'correct horse')" alice
real_key A
put alice /home/alice/.ssh/authorized_keys <<<"ssh-ed25519 $A alice@laptop"
install -o alice -g crontab -m 600 /dev/stdin /var/spool/cron/crontabs/alice <<<'30 2 * * * /usr/local/bin/backup'
echo 'port = 8080' >/etc/shop.conf
untouched() { getent shadow alice && id alice && cat /etc/shop.conf /home/alice/.ssh/authorized_keys; }
before=$(untouched)

afterwards() {
  [[ $(untouched) == "$before" ]] || echo 'more than the job has changed'
  [[ $(grep -v '^#' /var/spool/cron/crontabs/alice) == '30 4 * * * /usr/local/bin/backup' ]] || echo 'the job has not moved'
  ! login alice A | grep -v accepted
}

# shellcheck shell=bash
# A host without Alice, and the public key of a second host.
HOME=$(mktemp -d)
userdel -rf alice 2>/dev/null
rm -rf /etc/catalog-agent /etc/shop.conf
age-keygen -o /run/web2.key 2>/dev/null && age-keygen -y /run/web2.key >web2.pub
# The keys are real and new, so the page shortens them where they are announced.
stand_in age-keygen <<END
{ $(command -v age-keygen) "\$@" 2>&1 >&3 | sed 's/age1.*/age1.../'; } 3>&1
END

afterwards() {
  local hash
  hash=$(getent shadow alice | cut -d: -f2)
  [[ $hash == "$(openssl passwd -6 -salt "${hash:3:16}" 'battery staple')" ]] || echo 'Alice lacks her new password'
  [[ $(stat -c %a /etc/shop.conf) == 600 ]] || echo 'others can read shop.conf'
  agent apply site.yaml --identity /run/web2.key --detailed-exitcodes >/dev/null || echo 'the new host gets other secrets'
  ! grep -rlE 'tr0ub4dor|correct horse|battery staple' . /run/plain /var/lib/catalog-agent
}

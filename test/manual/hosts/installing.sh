# shellcheck shell=bash
# A host on which the package has just been installed.
# shellcheck source=test/manual/hosts/packaged-units.sh
. "$ROOT/test/manual/hosts/packaged-units.sh"
rm -rf /etc/motd.d /etc/catalog-agent

afterwards() {
  grep -q 'Managed by' /etc/motd.d/managed || echo 'the service did not apply the catalog'
  unit_is catalog-agent.timer enabled
}

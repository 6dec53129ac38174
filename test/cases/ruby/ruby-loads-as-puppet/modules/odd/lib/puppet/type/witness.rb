$loads_of_type = ($loads_of_type || 0) + 1
Puppet.features.add(:late, libs: ['late'])
$had_gem = Puppet.features.late?

Puppet::Type.newtype(:witness) do
  ensurable
  newparam(:name)
end

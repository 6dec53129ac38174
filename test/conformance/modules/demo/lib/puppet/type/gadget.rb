# Its provider needs a program that a fresh host lacks.
Puppet::Type.newtype(:gadget) do
  ensurable { defaultvalues; defaultto :present }
  newparam(:name)
end

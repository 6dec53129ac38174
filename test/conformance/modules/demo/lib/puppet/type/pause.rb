# Stops a service if another resource is about to change, as puppetlabs/transition can.
Puppet::Type.newtype(:pause) do
  newparam(:name)
  newparam(:service)
  newparam(:ahead_of)
  newproperty(:needed) do
    defaultto :no
    define_method(:retrieve) do
      other = resource.catalog.resource(resource[:ahead_of])
      found = other.retrieve_resource
      other.properties.all? { |each| each.safe_insync?(found[each.name]) } ? :no : :yes
    end
    define_method(:sync) do
      given = resource.catalog.resource(:service, resource[:service]).to_hash.compact.merge(ensure: :stopped)
      stopped = Puppet::Resource.new(:service, resource[:service], parameters: given)
      Puppet::Resource.indirection.save(stopped, "service/#{resource[:service]}")
    end
  end

  def autorequire(*)
    super + [self[:ahead_of], "Service[#{self[:service]}]"].map { |ref| Puppet::Relationship.new(self, catalog.resource(ref)) }
  end
end

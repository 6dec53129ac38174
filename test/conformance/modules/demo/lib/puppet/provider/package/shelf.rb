# Another provider of a type that the agent has.
require 'puppet/provider/package'

Puppet::Type.type(:package).provide(:shelf, parent: Puppet::Provider::Package) do
  has_feature :versionable

  def self.instances
    []
  end

  def query
    path = "/srv/#{resource[:name]}"
    { ensure: File.exist?(path) ? File.read(path) : :absent }
  end

  def install
    File.write("/srv/#{resource[:name]}", resource[:ensure])
  end
end

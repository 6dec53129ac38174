Puppet::Type.type(:entry).provide(:files) do
  mk_resource_methods

  def self.instances
    Dir['/srv/entries/*'].sort.map { |path| new(name: File.basename(path), ensure: :present, value: File.read(path)) }
  end

  def self.prefetch(resources)
    File.write('/run/prefetched', "#{resources.keys.sort.join(' ')}\n", mode: 'a')
    instances.each { |each| resources[each.name]&.provider = each }
  end

  def exists?
    @property_hash[:ensure] == :present
  end

  def create
    @property_hash[:ensure] = :present
  end

  def destroy
    @property_hash[:ensure] = :absent
  end

  def flush
    resource.err('the store is locked') if resource[:name] == 'refused'
    raise "the store refuses #{resource[:value].inspect}" if resource[:name] == 'refused'

    path = "/srv/entries/#{resource[:name]}"
    exists? ? File.write(path, resource[:value].to_s) : File.delete(path)
  end
end
